import { isObject, type Bag } from '../support/classes.js';
import { adopt, isPromise, type MaybePromise } from '../support/maybe-promise.js';
import { SchemaParts, asDefinition } from './schema-parts.js';

/** A Standard Schema that also gives its JSON Schema: Zod 4, ArkType, or Valibot through its adapter. */
export interface BindableSchema {
  readonly '~standard': {
    readonly vendor: string;
    readonly validate: (value: unknown) => unknown;
    readonly jsonSchema: {
      input(options: { readonly target: 'draft-2020-12'; readonly libraryOptions?: Bag }): unknown;
    };
  };
}

export interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

export interface SchemaResult {
  readonly value?: unknown;
  readonly issues?: readonly SchemaIssue[] | undefined;
}

interface ZodSchema {
  readonly _zod?: { readonly optin?: string };
  safeParseAsync?(value: unknown): Promise<{ data?: unknown; error?: { issues: readonly SchemaIssue[] } }>;
}

interface ZodNode {
  readonly type?: unknown;
  readonly def?: { keyType?: unknown; valueType?: unknown; checks?: { _zod: { def: Bag } }[] };
}

/** What differs between the libraries. One that is not listed still works, by the standard alone. */
interface Vendor {
  /** Writes a type that JSON lacks, such as a date, as `nativeType`, and skips refinements. */
  document(schema: BindableSchema, parts: SchemaParts): unknown;
  /** Tells the library's own English from a message that the developer wrote. */
  readonly stockMessage: RegExp;
}

const NATIVE_TYPES = new Set<unknown>(['date', 'bigint', 'set', 'map', 'file']);
const ARKTYPE_CLASSES = new Map<unknown, string>([
  [Set, 'set'],
  [Map, 'map'],
  [File, 'file'],
]);

/** The keyword for a limit on such a type, by Zod's or Valibot's name for the limit. */
const LIMITS = new Map([
  ['set min_size', 'minItems'],
  ['set max_size', 'maxItems'],
  ['date greater_than', 'minDate'],
  ['date less_than', 'maxDate'],
  ['date min_value', 'minDate'],
  ['date max_value', 'maxDate'],
]);

function limit(type: unknown, name: unknown, value: unknown): Bag | undefined {
  const keyword = LIMITS.get(`${String(type)} ${String(name)}`);
  return keyword === undefined ? undefined : { [keyword]: Number(value) };
}

function convert(schema: BindableSchema, libraryOptions?: Bag): Bag {
  return schema['~standard'].jsonSchema.input({
    target: 'draft-2020-12',
    ...(libraryOptions && { libraryOptions }),
  }) as Bag;
}

function zodDocument(schema: BindableSchema, parts: SchemaParts): Bag {
  const override = ({
    zodSchema: { type, def },
    jsonSchema,
  }: {
    zodSchema: ZodNode;
    jsonSchema: Bag;
  }): void => {
    if (!NATIVE_TYPES.has(type)) return;
    Object.assign(jsonSchema, parts.native(type, def?.keyType, def?.valueType));
    for (const {
      _zod: { def: check },
    } of def?.checks ?? [])
      Object.assign(jsonSchema, limit(type, check.check, check.minimum ?? check.maximum ?? check.value));
  };
  const options = { unrepresentable: 'any', override };
  const document = convert(schema, options);
  const $defs = { ...(document.$defs as Bag) };
  // A part may have parts, which the loop then comes to.
  for (const [name, part] of parts.byName)
    $defs[name] = asDefinition(convert(part as BindableSchema, options), name);
  return { ...document, $defs };
}

function valibotDocument(schema: BindableSchema, parts: SchemaParts): Bag {
  const overrideSchema = ({
    valibotSchema: { type, key, value },
  }: {
    valibotSchema: Bag;
  }): Bag | undefined => (NATIVE_TYPES.has(type) ? parts.native(type, key, value) : undefined);
  const overrideAction = ({ valibotAction, jsonSchema }: Record<string, Bag>): Bag | undefined => {
    const keywords = limit(jsonSchema!.nativeType, valibotAction!.type, valibotAction!.requirement);
    return keywords && { ...jsonSchema, ...keywords };
  };
  // Only the whole has a converter, so it is converted again with the parts that the last round found.
  for (;;) {
    const { size } = parts.byName;
    const definitions = size === 0 ? undefined : Object.fromEntries(parts.byName);
    const document = convert(schema, { errorMode: 'ignore', overrideSchema, overrideAction, definitions });
    if (parts.byName.size === size) return document;
  }
}

const ARKTYPE_FALLBACK = {
  date: ({ base }: { base: Bag }) => ({ ...base, nativeType: 'date' }),
  default({ base, domain, proto }: { base: Bag; domain?: unknown; proto?: unknown }): Bag {
    const nativeType = ARKTYPE_CLASSES.get(proto) ?? domain;
    return NATIVE_TYPES.has(nativeType) ? { ...base, nativeType } : base;
  },
};

const VENDORS: Readonly<Record<string, Vendor>> = {
  zod: {
    document: zodDocument,
    stockMessage:
      /^(?:Too (?:small|big): expected |Invalid (?:input|option|string|number): |Invalid (?:input|email address|URL|UUID|ISO \w+|IPv\d address)$)/,
  },
  arktype: {
    document: (schema) => convert(schema, { fallback: ARKTYPE_FALLBACK }),
    stockMessage: /^(?:\S+ )?must be /,
  },
  valibot: {
    document: valibotDocument,
    stockMessage: /^Invalid [\w -]{1,30}: (?:Expected|Received) /,
  },
};

/** ArkType's schemas are functions. */
export function isSchema(type: unknown): type is BindableSchema {
  return (isObject(type) || typeof type === 'function') && '~standard' in type;
}

/** The JSON Schema of what the schema takes. */
export function jsonSchemaOf(schema: BindableSchema): unknown {
  const { vendor, jsonSchema } = schema['~standard'];
  if (typeof jsonSchema?.input !== 'function') {
    throw new Error(
      `Its ${vendor} schema gives no JSON Schema, which is what says how to bind. Use Zod 4.2 or later (not zod/mini), ` +
        "ArkType, or Valibot inside toStandardJsonSchema() of '@valibot/to-json-schema'.",
    );
  }
  return VENDORS[vendor]?.document(schema, new SchemaParts()) ?? convert(schema);
}

export function runSchema(schema: BindableSchema, value: unknown): MaybePromise<SchemaResult> {
  const standard = schema['~standard'];
  // Zod's validate() tries synchronously first. That starts an async refinement twice, and abandons the first.
  const parsed = standard.vendor === 'zod' ? (schema as ZodSchema).safeParseAsync?.(value) : undefined;
  return (
    parsed?.then(({ data, error }) => ({ value: data, issues: error?.issues })) ??
    adopt(standard.validate(value) as SchemaResult)
  );
}

/** JSON Schema says which properties are optional, but not whether the whole is. */
export function takesUndefined(schema: BindableSchema): boolean {
  const standard = schema['~standard'];
  // Trying Zod would start its async refinements.
  if (standard.vendor === 'zod') return (schema as ZodSchema)._zod?.optin !== undefined;
  try {
    const result = standard.validate(undefined) as SchemaResult | Promise<SchemaResult>;
    if (!isPromise(result)) return result.issues === undefined;
    result.then(undefined, () => undefined);
  } catch {
    // A transform that cannot cope with undefined does not take it.
  }
  return false;
}

export function isStockMessage(schema: BindableSchema, message: string): boolean {
  return VENDORS[schema['~standard'].vendor]?.stockMessage.test(message) ?? false;
}
