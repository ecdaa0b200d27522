import type { JavaType } from '../java-types.js';
import type { JavaField } from '../syntax/syntax-tree.js';
import { isBuiltAtStartUp, type ClassContext } from './class-context.js';
import type { Lines } from './code.js';
import { javaComment } from './comments.js';
import { collectionOf, isFile, scalarOf } from './library-types.js';
import { isExposed, type Property } from './members.js';
import { descendantsOf } from './ported-class.js';
import type { Slot } from './slots.js';
import { typeCode } from './type-code.js';
import { ValueCode } from './value-code.js';

/** The compiler records a decorated property's class as the file loads, which is too early for one in a circle of imports. */
export function decoratedType(type: JavaType, context: ClassContext): string {
  const other = context.port.find(type.name);
  const code = typeCode(type, context);
  return other && other !== context.ported && context.module.layout.inCycle(other, context.ported)
    ? `NonNullable<${code}>`
    : code;
}

/** Says what Java had, where TypeScript has no such type. */
function javaTypeComment({ type, text }: JavaField): Lines {
  const isVague =
    type.name === 'Object' || (type.args.length === 0 && collectionOf({ name: type.name, args: [] }));
  return isVague ? [] : javaComment(text.split('\n').at(-1)!.trim());
}

/** A field with no initial value, or one that a subclass declares again, may be undefined. */
export function isOptional({ declarations }: Slot, context: ClassContext): boolean {
  const [first, ...others] = declarations as [Property];
  const hasValue = first.isReflected ?? initialCode(first, context) !== undefined;
  return !hasValue || others.some(({ field }) => field !== undefined);
}

function initialCode(
  { initial, type, owner, field, hook }: Property,
  context: ClassContext,
): string | undefined {
  if (hook !== undefined || (field === undefined && !isFile(type))) return undefined;
  if (initial === undefined) return isFile(type) && collectionOf(type) ? '[]' : scalarOf(type)?.zero;
  // Only asks, so what it would import goes nowhere.
  const module = context.ported.java === owner ? context.module : context.module.scratch();
  return new ValueCode({ ...context, module }, owner).of(initial, type);
}

export function propertyType(
  property: Property,
  slot: Slot,
  isDecorated: boolean,
  context: ClassContext,
): string {
  const { ported, port, module } = context;
  const [first] = slot.declarations as [Property];
  const isLast =
    property.field !== undefined &&
    descendantsOf(ported).every(
      ({ properties }) => !properties.some((each) => slot.declarations.includes(each)),
    );
  if (slot.isLoose && !isLast) return 'unknown';
  const { hook, owner, type } = property.field ? property : first;
  if (hook !== undefined) return module.withTypes(hook.parameters.replace(/^\w+: /, ''));
  const seen = port.java.types.seenFrom(ported.java, owner, type);
  return isDecorated ? decoratedType(seen, context) : typeCode(seen, context);
}

export function fieldCode(
  property: Property,
  slot: Slot,
  name: string,
  isDecorated: boolean,
  context: ClassContext,
): [comments: Lines, code: string] {
  const { ported, module } = context;
  const { initial, field, hook, line } = property;
  const type = propertyType(property, slot, isDecorated, context);
  const value = initialCode(property, context);
  const mark = isOptional(slot, context) ? '?' : value === undefined ? '!' : '';
  const isInferred =
    mark === '' &&
    !slot.isLoose &&
    (value === `new ${type}()` || (!isDecorated && /^(?:string|number|boolean)$/.test(type)));
  const declared = isInferred && !(isDecorated && type === 'Date') ? name : `${name}${mark}: ${type}`;
  if (value !== undefined) return [[], `${declared} = ${value};`];
  const isNull = initial?.kind === 'literal' && initial.value === null;
  if (initial === undefined || isNull || hook)
    return [type.includes('unknown') && field && !slot.isLoose ? javaTypeComment(field) : [], `${declared};`];
  const [at, what] = [
    { file: ported.java.file, line },
    `the initial value of ${ported.java.name}.${property.name}`,
  ];
  // A page would take the missing value for an answer, and a method of the class's own may be a check.
  const matters =
    isExposed(property) ||
    (initial.kind === 'call' && initial.target?.every((each) => each === 'this') === true);
  return matters && !isBuiltAtStartUp(ported)
    ? [javaComment(field!.text), `${declared} = ${module.refusal(at, 'hook', `Port ${what}.`)};`]
    : [[...module.note(at, `Port ${what}.`), ...javaComment(field!.text)], `${declared};`];
}
