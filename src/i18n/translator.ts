import type { Type } from '@nestjs/common';
import type { StrictRules } from '../action/strict.js';
import type { Registry } from '../expression/nodes.js';
import type { Expression } from '../expression/parser.js';
import type { ExpressionScope } from '../expression/value-stack-view.js';
import { parseTemplate } from '../expression/template.js';
import { ExpressionError, messageOf } from '../support/errors.js';
import { remember } from '../support/memo.js';
import { BUILT_IN_MESSAGES, type BuiltInKey } from './built-in-messages.js';
import type { Bundle, BundleText, Bundles } from './bundles.js';
import type { LocaleFormats } from '../formats/locale-formats.js';
import { languageNamed, writeOwn } from './languages/languages.js';
import { compileMessage, type MessageWriter } from './message-format.js';

/** The request for which a text is written. */
export interface TextContext {
  readonly bundles: readonly Bundle[];
  readonly formats: LocaleFormats;
  readonly valueStack: ExpressionScope;
  readonly endpoint?: { readonly strict: StrictRules };
  /** The model and the action. */
  readonly roots?: readonly { readonly plan: Outline }[];
  display(value: unknown): string;
}

/** What binding knows of a type. Only a class has both. */
interface Outline {
  readonly kind: string;
  readonly type?: Type<object>;
  readonly fields?: ReadonlyMap<string, { readonly shape: Outline }>;
}

interface CompiledText {
  readonly write: MessageWriter;
  readonly expressions: readonly Expression[];
}

// Noncharacters stand in for the expressions, so MessageFormat never sees what they give.
const HOLE = /\ufdd0(\d+)\ufdd1/g;
const CHILD_KEY = /^(invalid\.fieldvalue\.)?([^.]+)\.(.+)$/;
/** A key may be a request's text, and a class may contain itself. */
const LONGEST_CHILD_KEY = 200;

/** Turns keys into texts. */
export class Translator {
  readonly #compiled = new Map<BundleText, CompiledText>();
  readonly #paths = new WeakMap<object, WeakMap<object, Map<string, readonly Bundle[]>>>();

  constructor(
    private readonly bundles: Bundles,
    private readonly globals: readonly Bundle[],
    private readonly registry: Registry,
    /** Keys are looked for, and arguments written, as in a Struts application. */
    readonly asStruts = false,
  ) {}

  searchPath(action: Type<object>, model: Type<object> | undefined, packageName: string): readonly Bundle[] {
    const byModel = remember(this.#paths, action, () => new WeakMap());
    const byPackage = remember(byModel, model ?? action, () => new Map());
    return remember(byPackage, packageName, () => [
      ...this.bundles.searchPath(model === undefined ? [action] : [action, model], packageName),
      ...this.globals,
    ]);
  }

  get allBundles(): Bundle[] {
    return this.bundles.all;
  }

  /** @param name Such as `com.shop.labels`. */
  named(name: string): Bundle | undefined {
    return this.bundles.named(name);
  }

  /** A text as its file has it. */
  patternIn(name: string, locale: string, key: string): string | undefined {
    const bundle = this.named(name);
    return bundle && this.bundles.find([bundle], locale, key)?.pattern;
  }

  /** Whether the key gives the same text in every request: it is absent, or holds no expression. */
  isFixed(context: TextContext, key: string): boolean {
    const text = this.#textOf(context, key);
    return text === undefined || this.#compiledOf(key, text).expressions.length === 0;
  }

  /** Undefined when no bundle has the key. */
  find(context: TextContext, key: string, args: readonly unknown[] = []): string | undefined {
    const text = this.#textOf(context, key);
    if (text === undefined) return undefined;
    const { write, expressions } = this.#compiledOf(key, text);
    if (expressions.length === 0) return write(args, context.formats);
    return write(args, context.formats, (literal) =>
      literal.replace(HOLE, (_, index: string) =>
        context.display(expressions[Number(index)]?.(context.valueStack)),
      ),
    );
  }

  builtIn(context: TextContext, key: BuiltInKey, args: readonly unknown[] = []): string {
    const { formats, endpoint } = context;
    const messages = endpoint?.strict.translatedMessages
      ? languageNamed(formats.messageLanguage).messages
      : BUILT_IN_MESSAGES;
    return this.find(context, key, args) ?? writeOwn(messages[key], args, formats);
  }

  #textOf({ bundles, formats, roots = [] }: TextContext, key: string): BundleText | undefined {
    if (!this.asStruts) return this.bundles.find(bundles, formats.textLocale, key);
    const owners = roots.map(({ plan }) => plan);
    return this.#findAsStruts(bundles, owners, formats.textLocale, key);
  }

  /**
   * `rows[*].sku` stands for every row. Before the global bundles, `member.name` is looked for as `name`
   * in the bundles of the class of `member`.
   */
  #findAsStruts(
    path: readonly Bundle[],
    owners: readonly Outline[],
    locale: string,
    key: string,
  ): BundleText | undefined {
    const findIn = (bundles: readonly Bundle[]): BundleText | undefined =>
      this.bundles.find(bundles, locale, key) ??
      (key.includes('[')
        ? this.bundles.find(bundles, locale, key.replace(/\[[^[\]]*\]/g, '[*]'))
        : undefined);
    const [, prefix = '', property = '', rest] = CHILD_KEY.exec(key) ?? [];
    const child = owners.map(({ fields }) => fields?.get(property)?.shape).find(Boolean);
    if (child?.kind !== 'bean' || child.type === undefined || key.length > LONGEST_CHILD_KEY)
      return findIn(path);
    return (
      findIn(path.filter((bundle) => !this.globals.includes(bundle))) ??
      this.#findAsStruts(this.searchPath(child.type, undefined, ''), [child], locale, prefix + rest!) ??
      findIn(this.globals)
    );
  }

  #compiledOf(key: string, text: BundleText): CompiledText {
    return remember(this.#compiled, text, () => this.#compile(key, text));
  }

  #compile(key: string, { pattern, file }: BundleText): CompiledText {
    const expressions: Expression[] = [];
    try {
      const pieces = parseTemplate(pattern, { expressions: this.registry }).map((part) =>
        typeof part === 'function' ? `\ufdd0${expressions.push(part) - 1}\ufdd1` : part,
      );
      return { write: compileMessage(pieces.join('')), expressions };
    } catch (error) {
      throw new ExpressionError(`${file}, key "${key}": ${messageOf(error)}`);
    }
  }
}
