import { SafeHtml } from '../../action/html.js';
import { convert } from '../../binding/convert.js';
import { readIndex } from '../../expression/members.js';
import { MOST_COUNTED } from '../../expression/nodes.js';
import { present, textOf } from '../../expression/operators.js';
import type { RequestValueStack } from '../../invocation/value-stack.js';
import { parsePath } from '../../request/path.js';
import { andFinally } from '../../support/and-finally.js';
import { classOf, isObject, type Bag } from '../../support/classes.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import { quote } from '../../support/text.js';
import { logThrottled } from '../../support/throttled-log.js';
import { asFlag, openTag } from '../../views/tags/element.js';
import { writeMember } from '../jsp/el/members.js';
import { exists, include } from '../jsp/runtime/dispatch.js';
import { newBean } from '../jsp/runtime/java-classes.js';
import type { TemplatePart } from '../jsp/runtime/template-part.js';

/** `org.apache.struts2.util.Counter`, with which pages counted before the iterator had `begin` and `end`. */
class Counter {
  first = 1;
  last = 0;
  interval = 1;
  readonly #valueStack: RequestValueStack;

  constructor(valueStack: RequestValueStack) {
    this.#valueStack = valueStack;
  }

  /** Within a loop it is already the next number. */
  get current(): number {
    const top = this.#valueStack.peek();
    return typeof top === 'number' ? top + this.interval : this.first;
  }

  [Symbol.iterator](): Iterator<number> {
    const length = Math.floor((this.last - this.first) / this.interval) + 1;
    if (length > MOST_COUNTED) throw new Error(`A Counter counts through at most ${MOST_COUNTED} numbers.`);
    return Array.from({ length }, (_, turn) => this.first + turn * this.interval).values();
  }
}

/** `struts` in a template: the few of Struts' tags that need the web application, and so are not on `s`. */
export class StrutsHelper {
  /** Whether the latest `if` was taken, in a file where an `else` stands apart from it. */
  taken: boolean | undefined;

  constructor(private readonly part: TemplatePart) {}

  bean(className: string): object {
    const isCounter = className === 'org.apache.struts2.util.Counter';
    return isCounter ? new Counter(this.part.invocation.valueStack) : newBean(this.part, className);
  }

  /** As in Struts, a path such as `address.city` sets nothing while there is no address. */
  setProperty(bean: object, path: string, value: unknown): void {
    const steps = parsePath(path) ?? [path];
    const [owner, name] = [steps.slice(0, -1).reduce<unknown>(readIndex, bean), steps.at(-1)!];
    if (!isObject(owner)) return;
    const { runtime, formats } = this.part.invocation;
    const type = typeof value === 'string' ? classOf(owner) : undefined;
    const scalar = type && runtime.plans.scalarOfProperty(type, name);
    writeMember(owner, name, scalar ? present(convert(scalar, value as string, formats, undefined)) : value);
  }

  /** Includes a template of a theme, which reads the options and `params` as `parameters` or `attributes`. */
  component({ params, ...options }: Readonly<Bag>): MaybePromise<string> {
    const { part } = this;
    const { constants } = part.site.app;
    const folder = textOf(options.templateDir ?? constants.get('struts.ui.templateDir') ?? 'template');
    const theme = textOf(options.theme ?? constants.get('struts.ui.theme') ?? 'xhtml');
    const name = textOf(options.template ?? 'empty').replace(/^[^.]*$/, '$&.ftl');
    const files = [theme, 'xhtml', 'simple'].map((each) =>
      `${folder}/${each}/${name}`.replace(/^\/+|(?<=\/)\/+/g, ''),
    );
    const file = files.find((each) => exists(part, each));
    if (file === undefined)
      throw part.notPorted(
        `The component ${quote(files[0]!)} is not in the web root. Write it there as a .jsp or .eta file.`,
      );
    const attributes = { ...options, ...(params as Bag | undefined) };
    const { valueStack } = part.invocation;
    valueStack.push({ parameters: attributes, attributes });
    return andFinally(
      () => include(part, `/${file}`),
      () => void valueStack.pop(),
    );
  }

  /** The address of a file that Java served from a JAR. */
  webjar(path: string): string {
    const file = `webjars/${path}`;
    if (!exists(this.part, file))
      logThrottled(
        this.part.invocation.runtime.logger,
        'warn',
        `Copy the WebJar's file to ${quote(file)} in the web root.`,
      );
    return `/${file}`;
  }

  startTag(name: string, attributes: Readonly<Bag>): SafeHtml {
    // An address that the url tag stored is escaped already.
    const plain = Object.entries(attributes).map(([key, value]) => [
      key,
      /^(?:src|href)$/.test(key)
        ? textOf(value).replaceAll('&amp;', '&')
        : /^(?:async|defer|nomodule)$/.test(key)
          ? asFlag(value)
          : value,
    ]);
    return new SafeHtml(openTag(name, Object.fromEntries(plain) as Bag));
  }

  /** A value for the option `list`, where a text would be taken for an expression. */
  list(value: unknown): unknown {
    return typeof value === 'string' ? [value] : (value ?? []);
  }

  /** For `suppressEmptyParameters`: an empty list gives an address no parameter. */
  unlessEmpty(value: unknown, suppresses = true): unknown {
    return suppresses && textOf(value).trim() === '' ? [] : value;
  }
}
