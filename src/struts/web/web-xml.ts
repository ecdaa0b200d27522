import { join } from 'node:path';
import { isFile } from '../../support/files.js';
import type { Entry } from '../property-entries.js';
import type { Position, Report } from '../report.js';
import { childrenOf, readXml, type Element } from '../xml/elements.js';

export interface ErrorPage extends Position {
  readonly location: string;
  /** With neither of these it is the page for every other error. */
  readonly status: number | undefined;
  readonly exceptionType: string | undefined;
}

/** What WEB-INF/web.xml says, with a servlet container's defaults. */
export interface WebXml {
  readonly root: Element | undefined;
  readonly contextParams: ReadonlyMap<string, string>;
  /** The parameters of Struts' own filter. */
  readonly strutsParams: readonly Entry[];
  readonly welcomeFiles: readonly string[];
  readonly errorPages: readonly ErrorPage[];
  /** By extension, without its dot. */
  readonly mimeTypes: ReadonlyMap<string, string>;
  readonly sessionMinutes: number | undefined;
}

const FILE = 'WEB-INF/web.xml';
const STRUTS_FILTER = /^org\.apache\.struts2\.dispatcher\./;

/** The trimmed text at this path below the element. */
export function textAt(element: Element, ...tags: string[]): string | undefined {
  return childrenOf(element, ...tags)[0]?.text;
}

export function isStrutsFilter(filter: Element): boolean {
  return STRUTS_FILTER.test(textAt(filter, 'filter-class') ?? '');
}

function entriesOf(params: readonly Element[]): Entry[] {
  return params.map((param) => ({
    name: textAt(param, 'param-name') ?? '',
    text: textAt(param, 'param-value') ?? '',
    file: param.file,
    line: param.line,
  }));
}

function errorPageFrom(element: Element, report: Report): ErrorPage[] {
  const { file, line } = element;
  const [location, code] = [textAt(element, 'location'), textAt(element, 'error-code')];
  if (!location) report.error(element, '<error-page> needs a <location>.');
  else if (code !== undefined && !/^[1-5]\d\d$/.test(code))
    report.error(element, `The <error-code> ${code} is no HTTP status. Write one such as 404.`);
  else {
    const status = code === undefined ? undefined : Number(code);
    return [{ file, line, location, status, exceptionType: textAt(element, 'exception-type') }];
  }
  return [];
}

function sessionMinutesFrom([timeout]: readonly Element[], report: Report): number | undefined {
  if (timeout === undefined) return undefined;
  if (/^[1-9]\d*$/.test(timeout.text)) return Number(timeout.text);
  report.warn(
    timeout,
    `A <session-timeout> of ${timeout.text} is not applied. Set the option session.idleMs.`,
  );
  return undefined;
}

export function readWebXml(webRoot: string, report: Report): WebXml {
  const path = join(webRoot, FILE);
  const root = isFile(path) ? readXml(path, FILE, report) : undefined;
  if (root !== undefined && root.tag !== 'web-app')
    report.error(root, `It starts with <${root.tag}>, so it is no web.xml.`);
  const all = (...tags: string[]): Element[] => (root === undefined ? [] : childrenOf(root, ...tags));
  const strutsFilters = all('filter').filter(isStrutsFilter);
  return {
    root,
    contextParams: new Map(entriesOf(all('context-param')).map(({ name, text }) => [name, text])),
    strutsParams: entriesOf(strutsFilters.flatMap((filter) => childrenOf(filter, 'init-param'))),
    welcomeFiles:
      all('welcome-file-list').length === 0
        ? ['index.html', 'index.htm', 'index.jsp']
        : all('welcome-file-list', 'welcome-file').map(({ text }) => text.replace(/^\/+/, '')),
    errorPages: all('error-page').flatMap((element) => errorPageFrom(element, report)),
    mimeTypes: new Map(
      all('mime-mapping').map((each) => [
        textAt(each, 'extension')?.toLowerCase() ?? '',
        textAt(each, 'mime-type') ?? '',
      ]),
    ),
    sessionMinutes: sessionMinutesFrom(all('session-config', 'session-timeout'), report),
  };
}
