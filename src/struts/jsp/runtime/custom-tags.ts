import { SafeHtml, escapeHtml } from '../../../action/html.js';
import { adopt, andThen, type MaybePromise } from '../../../support/maybe-promise.js';
import type { JspTagContext } from '../jsp-options.js';
import { registered } from './el-helper.js';
import { Surrounding } from './page-request.js';
import type { Body, TemplatePart } from './template-part.js';

const PARENT = new Surrounding<JspTagContext>();

/** @param fullName With the prefix that the page gave the library. */
export function runCustomTag(
  part: TemplatePart,
  fullName: string,
  attributes: Readonly<Record<string, unknown>>,
  body: Body | undefined,
): MaybePromise<string> {
  const { page, invocation, template } = part;
  const [prefix = '', name = ''] = fullName.split(/:(.*)/);
  const uri = page.prefixes?.get(prefix) ?? prefix;
  const run = registered(part.site.tags, uri, name);
  if (run === undefined)
    throw part.notPorted(`<${fullName}> is not registered. Add it to the option jsp.tags['${uri}'].`);
  let queue: Promise<unknown> = Promise.resolve();

  const runBody = async (variables: Readonly<Record<string, unknown>>): Promise<SafeHtml> => {
    const before = Object.keys(variables).map((key) => [key, page.get(key)] as const);
    for (const [key, value] of Object.entries(variables)) part.setAttribute(key, value, 'page');
    try {
      return new SafeHtml(
        body === undefined ? '' : await page.request.with(PARENT, tag, () => part.capture(body)),
      );
    } finally {
      for (const [key, value] of before) part.setAttribute(key, value, 'page');
    }
  };
  const tag: JspTagContext = {
    name,
    attributes,
    parent: page.request.get(PARENT),
    state: new Map(),
    page,
    context: invocation.context,
    s: template.s,
    // Bodies share the page's output and scope, so they take turns even under Promise.all().
    body: (variables = {}) => {
      const turn = queue.then(() => runBody(variables));
      queue = turn.catch(() => undefined);
      return turn;
    },
  };
  const markupOf = (result: unknown): string =>
    [result]
      .flat()
      .map((item) => (item === false ? '' : escapeHtml(item)))
      .join('');
  return andThen(adopt(run(tag)), (result) => queue.then(() => markupOf(result)));
}
