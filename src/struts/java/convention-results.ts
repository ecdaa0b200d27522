import type { Position } from '../report.js';
import type { Element } from '../xml/elements.js';
import { element, type ConventionAnnotations, type Found } from './convention-annotations.js';

interface ConventionAction {
  readonly name: string;
  readonly at: Position;
  /** The result path and the namespace, with a slash at each end. */
  readonly folder: string;
  /** Of two for one name, the later counts. */
  readonly annotations: readonly Found[];
  isGlobal(result: string): boolean;
}

const PAGE = /\.(?:jsp[fx]?|ftl|vm|html?)$/;
const PAGE_TYPES = ['dispatcher', 'freemarker', 'velocity'];

/** `order.jsp` serves `success`, `input` and `error`, and `order-done.jsp` or `order/done.jsp` serves `done`. */
function namedResults(
  pages: readonly string[],
  { name, folder, isGlobal }: ConventionAction,
): [string, string][] {
  const start = folder + name;
  const endings = pages
    .filter((page) => page.startsWith(start) && PAGE.test(page))
    .map((page) => [page.slice(start.length).replace(PAGE, ''), page] as const);
  const [, plain] = endings.find(([ending]) => ending === '') ?? [];
  return [
    ...['success', 'input', 'error'].flatMap((result): [string, string][] =>
      plain === undefined || isGlobal(result) ? [] : [[result, plain]],
    ),
    ...endings.flatMap(([ending, page]): [string, string][] =>
      /^[-_/][^/.]+$/.test(ending) ? [[ending.slice(1), page]] : [],
    ),
  ];
}

/** An action's `<result>` elements: those that the names of pages give, and those of `@Result`. */
export function resultsOf(
  read: ConventionAnnotations,
  pages: readonly string[],
  action: ConventionAction,
): Element[] {
  const { at, folder } = action;
  const results = new Map<string, Element>();
  for (const [name, page] of namedResults(pages, action))
    results.set(name, element('result', { name, type: 'dispatcher' }, at, [], page));
  for (const found of action.annotations) {
    const location = read.text(found, 'location') ?? '';
    const type =
      read.text(found, 'type') || (PAGE.test(location.replace(/\?.*/s, '')) ? 'dispatcher' : undefined);
    const isRelative = location !== '' && !location.startsWith('/') && PAGE_TYPES.includes(type ?? '');
    const names = read.texts(found, 'name');
    for (const name of names.length === 0 ? ['success'] : names)
      results.set(
        name,
        element('result', { name, type }, at, read.params(found), isRelative ? folder + location : location),
      );
  }
  return [...results.values()];
}
