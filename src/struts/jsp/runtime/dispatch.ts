import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import type { Invocation } from '../../../invocation/invocation.js';
import { assertAllowedTarget } from '../../../results/redirect-safety.js';
import { encodeText } from '../../../routing/links.js';
import { isNothing } from '../../../support/classes.js';
import { decodeFile } from '../../../support/decode.js';
import { andThen, type MaybePromise } from '../../../support/maybe-promise.js';
import { quote } from '../../../support/text.js';
import { EndOfPage } from '../../../views/end-of-page.js';
import { SOURCE, isPrivate, realFileOf } from '../../../support/web-files.js';
import { plain, textOf } from '../el/values.js';
import { etaNameOf, isJspFile, resolvePath } from '../sources/web-paths.js';
import { charsetOf } from '../syntax/directives.js';
import { PageScope, type AddedParameters } from './page-request.js';
import type { TemplatePart } from './template-part.js';

/** By name, or as pairs where a name repeats. */
export type Params = Readonly<Record<string, unknown>> | readonly (readonly [unknown, unknown])[];

/** A path may come from a request, and the private folders hold the configuration and the classes. */
const FOR_BROWSERS = /\.(?:html?|xhtml|txt|inc|js|css|svg)$/i;

/** Ends the page, and has another make the reply. */
export class Forward extends EndOfPage {
  constructor(
    readonly file: string,
    readonly parameters: AddedParameters,
  ) {
    super();
  }
}

export function contextPathOf({ runtime }: Invocation): string {
  return runtime.links.local('/').slice(0, -1);
}

/** The request's path within the application. */
export function pathOf({ context, runtime }: Invocation): string {
  const path = context.incoming.url.replace(/\?.*/s, '').replace(/;jsessionid=[^/]*/gi, '');
  const { prefix } = runtime.links;
  return `${path}/`.startsWith(`${prefix}/`) ? path.slice(prefix.length) || '/' : path;
}

/** @param repeats A list gives its name once for each item, as with Struts' tags. */
export function pairsOf(params: Params = [], repeats = false): [string, string][] {
  const entries = Array.isArray(params) ? (params as [unknown, unknown][]) : Object.entries(params);
  return entries.flatMap(([name, value]) => {
    const items: unknown[] = repeats && Array.isArray(value) ? value : [value];
    return isNothing(plain(name)) || name === ''
      ? []
      : items.map((item): [string, string] => [textOf(name), textOf(item)]);
  });
}

/** Adds parameters before the fragment, with `+` for a space as Java writes it. */
export function withParameters(url: string, pairs: AddedParameters): string {
  const encode = (text: string): string =>
    encodeText(text).replace(/%20|[!'()~]/g, (found) =>
      found === '%20' ? '+' : `%${found.charCodeAt(0).toString(16).toUpperCase()}`,
    );
  const [, base = '', fragment = ''] = /^([^#]*)(.*)$/s.exec(url)!;
  const query = pairs.map(([name, value]) => `${encode(name)}=${encode(value)}`).join('&');
  return `${base}${query && (base.includes('?') ? '&' : '?')}${query}${fragment}`;
}

export function redirect({ invocation }: TemplatePart, location: string, status = 302): never {
  invocation.context.reply
    .code(status)
    .header('location', location.replace(/[^\x21-\x7e]+|["<>\\`{}]/g, encodeText));
  throw new EndOfPage();
}

function outside(path: string): Error {
  return new Error(`${quote(path)} is outside the web root.`);
}

function targetOf(address: string, from: string, params?: Params): { file: string; added: AddedParameters } {
  const [, path = '', query = ''] = /^([^?]*)\??(.*)$/s.exec(address)!;
  if (path.trim() === '') throw new Error('The path to include or forward to is empty.');
  const file = resolvePath(path.trim(), from);
  if (file === undefined) throw outside(path);
  return { file, added: [...new URLSearchParams(query), ...pairsOf(params, true)] };
}

/** The template for a file of the web root: `x.eta` wins over `x.jsp`. */
function templateFor({ template }: TemplatePart, file: string): string | undefined {
  const { files } = template.folder;
  if (file.endsWith('.eta')) return files.has(file) ? file : undefined;
  if (!isJspFile(file) && files.has(file)) return undefined;
  const mayStandIn = isJspFile(file) || /\.(?:ftlh?|vm|html?)$/.test(file);
  return [...(mayStandIn ? [etaNameOf(file, files)] : []), file].find((each) => files.has(each));
}

export function exists(part: TemplatePart, file: string): boolean {
  return templateFor(part, file) !== undefined || part.template.folder.files.has(file);
}

function missing({ template }: TemplatePart, file: string): Error {
  return new Error(`There is no file ${quote(file)} in ${template.folder.root}.`);
}

function readStatic(part: TemplatePart, file: string): string {
  const { folder } = part.template;
  if (!folder.files.has(file)) throw missing(part, file);
  if (/\.(?:ftlh?|vm)$/.test(file))
    throw part.notPorted(`${file} is not a JSP. Write ${etaNameOf(file, folder.files)} for it.`);
  const real = realFileOf(folder.root, file);
  if (real === undefined) throw outside(file);
  const isSource = SOURCE.test(posix.basename(real)) && !real.endsWith('.inc');
  if (isSource || (isPrivate(real) && !FOR_BROWSERS.test(real)))
    throw new Error(`${quote(file)} is no page, and is never shown.`);
  // A container copies its bytes into the reply.
  const charset = charsetOf(String(part.invocation.context.reply.getHeader('content-type')));
  return decodeFile(
    readFileSync(folder.pathOf(file)),
    /^(?:gb|big5|euc|shift)/i.test(charset ?? '') ? charset : undefined,
  );
}

/** Renders a file of the web root in a page scope that is made for it. */
export function renderIn(scope: PageScope, part: TemplatePart, file: string): MaybePromise<string> {
  const found = templateFor(part, file);
  if (found === undefined) return readStatic(part, file);
  return andThen(
    scope.run(part.invocation, () => part.template.includeFile(found)),
    (markup) => scope.heading + markup,
  );
}

/** `<%@ include %>`: the file is a part of this page, and is JSP whatever its extension. */
export function insert(part: TemplatePart, path: string): MaybePromise<string> {
  const { template } = part;
  const file = resolvePath(path, template.file.name);
  if (file === undefined) throw outside(path);
  const found = templateFor(part, file);
  if (found === undefined && !template.folder.files.has(file)) throw missing(part, file);
  return found === undefined ? template.includeFile(file, '.jspf') : template.includeFile(found);
}

/** The action that a path such as `/shop/cart.action` names. */
function actionAt(
  { invocation }: TemplatePart,
  file: string,
): { namespace: string; name: string } | undefined {
  const [namespace, name] = [posix.dirname(`/${file}`), posix.basename(file, posix.extname(file))];
  return invocation.runtime.findAction(namespace, name) && { namespace, name };
}

/** `<jsp:include>`: a page with a scope of its own, a static file, or an action's result. */
export function include(
  part: TemplatePart,
  address: string,
  params?: Params,
  isOutermost = false,
): MaybePromise<string> {
  const { page } = part;
  const { file, added } = targetOf(address, page.file, params);
  const scope = new PageScope(page.request, file, [...added, ...page.parameters], isOutermost);
  const action = exists(part, file) || isJspFile(file) ? undefined : actionAt(part, file);
  if (action === undefined) return renderIn(scope, part, file);
  const values = Object.create(null) as Record<string, string[]>;
  for (const [name, value] of added) (values[name] ??= []).push(value);
  return andThen(
    part.template.s.action({ ...action, executeResult: true, rethrowException: true, params: values }),
    String,
  );
}

/** A request enters an action only through its own route, so a forward to anything but a file is a redirect. */
export function forward(part: TemplatePart, address: string, params?: Params): never {
  const { file, added } = targetOf(address, part.page.file, params);
  if (exists(part, file)) throw new Forward(file, [...added, ...part.page.parameters]);
  if (isJspFile(file)) throw missing(part, file);
  const path = file === '.' || file === './' ? '/' : `/${file}`;
  const { context, runtime } = part.invocation;
  const { url, method } = context.incoming;
  // The target of a forward sees the request's own parameters: its query is passed on, and its body sent again.
  const own = [...added, ...part.page.parameters];
  const query = [...new URLSearchParams(/\?(.*)/s.exec(url)?.[1])].filter(
    ([name]) => !own.some(([other]) => other === name),
  );
  const location = withParameters(runtime.links.local(path), [...own, ...query]);
  assertAllowedTarget(location, part.invocation);
  return redirect(part, location, method === 'GET' || method === 'HEAD' ? 302 : 307);
}
