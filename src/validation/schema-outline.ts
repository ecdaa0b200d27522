import { isObject, type Bag } from '../support/classes.js';

/** What one place in a JSON Schema takes, with its references followed and its alternatives merged. */
export interface Outline {
  /** JSON's types but null, or `date`, `bigint`, `set`, `map` or `file`. Empty where anything will do. */
  readonly types: ReadonlySet<string>;
  readonly nullable: boolean;
  /** One alternative is the empty string. */
  readonly takesBlank: boolean;
  /** The only values that it takes, if they are listed. */
  readonly choices: readonly unknown[] | undefined;
  /** Keywords such as `minLength`, where they hold for every alternative. */
  readonly keywords: Readonly<Bag>;
  readonly properties: ReadonlyMap<string, Outline>;
  readonly required: ReadonlySet<string>;
  /** The items of a list or a Set, or the values of a record or a Map. */
  readonly item: Outline | undefined;
  /** The keys of a Map. */
  readonly key: Outline | undefined;
}

const KEYWORDS =
  'minLength maxLength minimum maximum exclusiveMinimum exclusiveMaximum minItems maxItems format pattern multipleOf minDate maxDate'.split(
    ' ',
  );

const listIn = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const valuesOf = (node: Bag): unknown[] | undefined =>
  'const' in node ? [node.const] : (node.enum as unknown[] | undefined);

function textOf(node: unknown): string {
  return JSON.stringify(node, (_, value: unknown) => (typeof value === 'bigint' ? `${value}n` : value));
}

function typesOf(node: Bag): string[] {
  const named =
    node.nativeType ?? node.type ?? valuesOf(node)?.map((each) => (each === null ? 'null' : typeof each));
  return [named ?? []].flat() as string[];
}

/** Both hold at once. */
function intersection(a: Bag, b: Bag): Bag {
  const properties: Bag = { ...(a.properties as Bag) };
  for (const [name, node] of Object.entries(b.properties ?? {}))
    properties[name] = Object.hasOwn(properties, name) ? { allOf: [properties[name], node] } : node;
  return { ...a, ...b, properties, required: [...listIn(a.required), ...listIn(b.required)] };
}

class OutlineReader {
  readonly #known = new Map<string, Outline>();

  constructor(private readonly document: unknown) {}

  /** The outline of a value that any of the nodes takes. */
  read(given: readonly unknown[]): Outline {
    // By text and without repeats, since a schema that contains itself comes back to the same nodes.
    const byText = new Map(given.map((node) => [textOf(node), node]));
    const [identity, nodes] = [[...byText.keys()].join(), [...byText.values()]];
    const known = this.#known.get(identity);
    if (known !== undefined) return known;
    const all = nodes.flatMap((node) => this.#alternatives(node));
    const notNull = all.filter((node) => typesOf(node).join() !== 'null');
    const filled = notNull.filter((node) => valuesOf(node)?.join('|') !== '');
    const [first = {}] = filled;
    const shared = KEYWORDS.filter(
      (word) => word in first && filled.every((node) => node[word] === first[word]),
    );
    const objects = notNull.filter((node) => isObject(node.properties));
    const properties = new Map<string, Outline>();
    const outline = {
      types: new Set(notNull.flatMap(typesOf).filter((type) => type !== 'null')),
      nullable: all.some((node) => typesOf(node).includes('null')),
      takesBlank: notNull.some((node) => valuesOf(node)?.includes('')),
      choices:
        notNull.length > 0 && notNull.every(valuesOf)
          ? notNull.flatMap(valuesOf).filter((value) => value !== null)
          : undefined,
      keywords: Object.fromEntries(shared.map((word) => [word, first[word]])),
      properties,
      required: new Set(
        listIn(objects[0]?.required).filter((name) =>
          objects.every((node) => listIn(node.required).includes(name)),
        ) as string[],
      ),
      item: undefined as Outline | undefined,
      key: undefined as Outline | undefined,
    };
    this.#known.set(identity, outline);
    for (const name of new Set(objects.flatMap((node) => Object.keys(node.properties as Bag))))
      properties.set(name, this.read(objects.map((node) => (node.properties as Bag)[name]).filter(Boolean)));
    const items = notNull
      .flatMap((node) => [...listIn(node.prefixItems), node.items, node.additionalProperties])
      .filter(isObject);
    if (items.length > 0) outline.item = this.read(items);
    const keys = notNull.flatMap((node) => (node.nativeType === 'map' && node.propertyNames) || []);
    if (keys.length > 0) outline.key = this.read(keys);
    return outline;
  }

  #alternatives(node: unknown): Bag[] {
    if (!isObject(node)) return [{}];
    const { $ref, anyOf, oneOf, allOf, ...own } = node;
    const parts = [
      ...(typeof $ref === 'string' ? [[this.#follow($ref)]] : []),
      ...[anyOf, oneOf].filter(Array.isArray),
      ...listIn(allOf).map((part) => [part]),
    ];
    return parts.reduce<Bag[]>(
      (sofar, choices: unknown[]) =>
        choices
          .flatMap((choice) => this.#alternatives(choice))
          .flatMap((choice) => sofar.map((base) => intersection(base, choice))),
      [own],
    );
  }

  #follow(reference: string): unknown {
    const [base, ...steps] = reference.split('/');
    const found = steps.reduce<unknown>(
      (node, step) => (isObject(node) ? node[step.replaceAll('~1', '/').replaceAll('~0', '~')] : undefined),
      this.document,
    );
    if (base !== '#' || found === undefined)
      throw new Error(
        `Its schema refers to ${reference}, which it does not contain. Write that part in place.`,
      );
    return found;
  }
}

export function outlineOf(jsonSchema: unknown): Outline {
  return new OutlineReader(jsonSchema).read([jsonSchema]);
}
