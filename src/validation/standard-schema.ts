import { isObject, type Bag } from '../support/classes.js';
import { adopt, isPromise, type MaybePromise } from '../support/maybe-promise.js';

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

/** What differs between the libraries. One that is not listed still works, by the standard alone. */
interface Vendor {
  /** JSON has no dates and no refinements. These options write the first as `nativeType`, and skip the second. */
  readonly libraryOptions: Bag;
  /** Tells the library's own English from a message that the developer wrote. */
  readonly stockMessage: RegExp;
}

const NATIVE_TYPES = new Set<unknown>(['date', 'bigint', 'set', 'map']);

const VENDORS: Readonly<Record<string, Vendor>> = {
  zod: {
    libraryOptions: {
      unrepresentable: 'any',
      override({ zodSchema, jsonSchema }: { zodSchema: { type?: unknown }; jsonSchema: Bag }): void {
        if (NATIVE_TYPES.has(zodSchema.type)) jsonSchema.nativeType = zodSchema.type;
      },
    },
    stockMessage:
      /^(?:Too (?:small|big): expected |Invalid (?:input|option|string|number): |Invalid (?:input|email address|URL|UUID|ISO \w+)$)/,
  },
  arktype: {
    libraryOptions: {
      fallback: {
        date: ({ base }: { base: Bag }) => ({ ...base, nativeType: 'date' }),
        default: ({ base, domain }: { base: Bag; domain?: unknown }) =>
          NATIVE_TYPES.has(domain) ? { ...base, nativeType: domain } : base,
      },
    },
    stockMessage: /^(?:\S+ )?must be /,
  },
  valibot: {
    libraryOptions: {
      errorMode: 'ignore',
      overrideSchema: ({ valibotSchema: { type } }: { valibotSchema: Bag }) =>
        NATIVE_TYPES.has(type) ? { nativeType: type } : undefined,
    },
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
  const known = VENDORS[vendor];
  return jsonSchema.input({
    target: 'draft-2020-12',
    ...(known && { libraryOptions: known.libraryOptions }),
  });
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
