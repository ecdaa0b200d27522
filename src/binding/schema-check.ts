import { childPath, keyPath } from '../request/path.js';
import { isNothing, isObject, type Bag } from '../support/classes.js';
import { closeGaps, isGap, withoutGaps } from '../support/gaps.js';
import { adopt, andThen, inTurn, type MaybePromise } from '../support/maybe-promise.js';
import { remember } from '../support/memo.js';
import type { Outline } from '../validation/schema-outline.js';
import { brokenRule, type SchemaViolation } from '../validation/schema-rules.js';
import {
  isStockMessage,
  runSchema,
  type SchemaIssue,
  type SchemaResult,
} from '../validation/standard-schema.js';
import { entriesIn } from './entries.js';
import type { Root } from './roots.js';
import { itemAt, schemaInput, standIn, withOutput } from './schema-values.js';
import { anyField, innermost, type Bean, type Field, type Shape } from './shapes.js';

export const holdsSchema = anyField(({ schema }) => schema !== undefined);

/** A value that a schema describes, or a collection of such. */
interface Slot {
  readonly held: unknown;
  readonly shape: Shape;
  readonly path: string;
  set(value: unknown): void;
}

function itemPath(path: string, { kind }: Shape, key: string | number): string {
  return kind === 'map' ? keyPath(path, String(key)) : childPath(path, key);
}

function setItem(collection: object, key: string | number, old: unknown, value: unknown): void {
  if (value === old) return;
  if (collection instanceof Map) collection.set(key, value);
  else if (!(collection instanceof Set)) (collection as Bag)[key] = value;
  else if (collection.delete(old)) collection.add(value);
}

/** Holds every property that was declared with a schema to it. The outputs wait for `accept`. */
export class SchemaCheck {
  readonly violations: SchemaViolation[] = [];
  readonly #outputs: (() => void)[] = [];
  readonly #seen = new Set<object>();
  /** For each list with gaps, the real index of each item that the schema saw. */
  readonly #indexes = new Map<object, number[]>();

  /** @param modelPrefix What the names of the model's fields start with, if it is a property's value. */
  constructor(
    private readonly roots: readonly Root[],
    private readonly modelPrefix: string,
  ) {}

  run(): MaybePromise<void> {
    return inTurn(this.roots, ({ object, plan }) => this.#bean(object, plan, '', []));
  }

  /** Makes the outputs the values. A form that is refused shows what was typed, so it does not get them. */
  accept(): void {
    for (const apply of this.#outputs) apply();
  }

  #bean(object: object, declared: Bean, path: string, trail: readonly Field[]): MaybePromise<void> {
    const bean = declared.narrow(object);
    if (this.#seen.has(object) || !holdsSchema(bean)) return undefined;
    this.#seen.add(object);
    const holder = object as Bag;
    return inTurn([...bean.fields.values()], (field) => {
      const { name, shape, lazy } = field;
      const inner = innermost(shape);
      const concerned = field.schema !== undefined || (inner.kind === 'bean' && holdsSchema(inner));
      if (!concerned || trail.includes(field)) return undefined;
      const set = (value: unknown): void => void (holder[name] = lazy ? Promise.resolve(value) : value);
      const at = field === this.roots[0]!.property ? this.modelPrefix : childPath(path, name);
      return andThen(adopt(holder[name]), (held) =>
        this.#visit({ held, shape, path: at, set }, field, lazy ? [...trail, field] : trail),
      );
    });
  }

  #visit(slot: Slot, field: Field, trail: readonly Field[]): MaybePromise<void> {
    const { held, shape, path } = slot;
    if (shape === field.schema?.shape) return this.#check(slot, field);
    if (!isObject(held) || shape.kind === 'scalar') return undefined;
    if (shape.kind === 'bean') return this.#bean(held, shape, path, trail);
    const visited = inTurn(entriesIn(held), ([key, item]) => {
      if (isGap(held, key as number)) return undefined;
      const set = (value: unknown): void => setItem(held, key, item, value);
      return this.#visit(
        { held: item, shape: shape.item, path: itemPath(path, shape, key), set },
        field,
        trail,
      );
    });
    return andThen(visited, () => void (Array.isArray(held) && this.#outputs.push(() => closeGaps(held))));
  }

  #check(slot: Slot, field: Field): MaybePromise<void> {
    const { held, shape } = slot;
    const { schema, outline, takesUndefined } = field.schema!;
    const absent = isNothing(held);
    // Then it is optional by @IsOptional(), which the schema knows nothing of.
    if (absent && field.optional && shape === field.shape && !outline.nullable && !takesUndefined)
      return undefined;
    const judge = (input: unknown, { issues, value }: SchemaResult): void => {
      if (issues !== undefined) for (const issue of issues) this.#report(issue, slot, field, input);
      else if (!(held === null && value === undefined)) this.#keepOutput(slot, value);
    };
    const input = absent && outline.nullable ? null : schemaInput(held, shape, outline);
    return andThen(runSchema(schema, input), (result) => {
      const blank = absent && result.issues !== undefined ? standIn(shape) : undefined;
      if (blank === undefined) return judge(input, result);
      // Nothing was sent. Judged as a blank form, its errors land on the fields.
      const blankInput = schemaInput(blank, shape, outline);
      return andThen(runSchema(schema, blankInput), (second) => judge(blankInput, second));
    });
  }

  #keepOutput({ held, shape, set }: Slot, output: unknown): void {
    this.#outputs.push(() => {
      const value = withOutput(held, output, shape);
      if (value !== held) set(value);
    });
  }

  #report({ message, path: steps = [] }: SchemaIssue, slot: Slot, field: Field, input: unknown): void {
    let { path, held } = slot;
    let [property, value] = [field.name, input];
    let outline: Outline | undefined = field.schema!.outline;
    for (const step of steps) {
      if (value instanceof Set) break;
      const given = isObject(step) ? step.key : step;
      const key = String(given);
      const isItem = Array.isArray(value);
      const named: Outline | undefined = isItem ? undefined : outline?.properties.get(key);
      const place = isItem ? this.#realIndex(held, Number(key)) : key;
      path =
        value instanceof Map || (!isItem && named === undefined && outline?.item !== undefined)
          ? keyPath(path, key)
          : childPath(path, place);
      if (named !== undefined) property = key;
      outline = named ?? outline?.item;
      [held, value] = [itemAt(held, isItem ? place : given), itemAt(value, given)];
    }
    const stock = isStockMessage(field.schema!.schema, message);
    this.violations.push({
      path,
      property,
      message,
      rule: stock && outline ? brokenRule(value, outline) : undefined,
    });
  }

  #realIndex(list: unknown, index: number): number {
    if (!Array.isArray(list)) return index;
    const indexes = remember(this.#indexes, list, () =>
      withoutGaps(list) === list ? [] : [...list.keys()].filter((each) => !isGap(list, each)),
    );
    return indexes[index] ?? index;
  }
}
