import type { Attribute, TagNode } from '../jsp/syntax/syntax-tree.js';
import { objectCode, type Property } from '../jsp/translation/eta-code.js';
import type { EtaWriter } from '../jsp/translation/tag-library.js';
import { asText, type Kind } from './attribute-code.js';

/** By attribute. Null is for one that only tunes Java's own machinery, and so has nothing to do here. */
export type Kinds = Readonly<Record<string, Kind | null>>;

const OF_EVERY_TAG: Kinds = { id: null, performClearTagStateForTagPoolingServers: null };

/** `id` is the old spelling of `var`. */
export const STORED: Kinds = { var: asText, id: asText };

export const kindsFor = (kind: Kind | null, names: string): Kinds =>
  Object.fromEntries(names.split(' ').map((name) => [name, kind]));

/** A tag's attributes as options, in the order of the source. */
export class Options {
  readonly #properties = new Map<string, Property>();

  /** For a tag that takes no attributes but these. Undefined if a required one is missing. */
  static of(tag: TagNode, out: EtaWriter, own: Kinds, required: readonly string[] = []): Options | undefined {
    const kinds = { ...OF_EVERY_TAG, ...own };
    if (!out.expect(tag, required, Object.keys(kinds))) return undefined;
    const options = new Options(tag, out, ({ name }) => (Object.hasOwn(kinds, name) ? kinds[name]! : null));
    if (options.has('var')) options.take('id');
    return options.rename('id', 'var');
  }

  constructor(tag: TagNode, out: EtaWriter, kindOf: (attribute: Attribute) => Kind | null) {
    for (const attribute of tag.attributes.values()) {
      const kind = attribute.name === 'performClearTagStateForTagPoolingServers' ? null : kindOf(attribute);
      if (kind !== null) this.add([attribute.name, kind(attribute, out), attribute]);
    }
  }

  get size(): number {
    return this.#properties.size;
  }

  has(name: string): boolean {
    return this.#properties.has(name);
  }

  add(property: Property): this {
    this.#properties.set(property[0], property);
    return this;
  }

  /** Removes an option, and gives its code. */
  take(name: string): string | undefined {
    const code = this.#properties.get(name)?.[1];
    this.#properties.delete(name);
    return code;
  }

  rename(from: string, to: string): this {
    const properties = [...this.#properties.values()];
    this.#properties.clear();
    for (const [name, code, place] of properties) this.add([name === from ? to : name, code, place]);
    return this;
  }

  /** @param spread Code for further options, which win. */
  code(spread?: string): string {
    const own = objectCode([...this.#properties.values()]);
    if (spread === undefined) return own;
    return this.size === 0 ? spread : `${own.slice(0, -2)}, ...${spread} }`;
  }

  /** Code for a call with these options. With only the one named `main`, that is the argument. */
  call(callee: string, main?: string): string {
    const only = this.size === 1 && main !== undefined ? this.#properties.get(main)?.[1] : undefined;
    return `${callee}(${only ?? (this.size === 0 ? '' : this.code())})`;
  }
}
