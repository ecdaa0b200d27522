import { hasVariables, keyOf, type JavaType } from '../java-types.js';
import type { Call, JavaClass, JavaMethod } from '../syntax/syntax-tree.js';
import type { Topic } from '../todo.js';
import type { ClassContext } from './class-context.js';
import type { Lines } from './code.js';
import { javaComment, keptComments } from './comments.js';
import { guardOf } from './decorator-code.js';
import { isOptional } from './field-code.js';
import { ENTRIES } from './hooks.js';
import { assignedField, isReflection, returnedField } from './idioms.js';
import type { Property } from './members.js';
import { lineOf } from './ported-class.js';
import type { Slot } from './slots.js';
import { typeCode } from './type-code.js';
import { ValueCode } from './value-code.js';

function topicOf({ name }: JavaMethod, { ported: { role } }: ClassContext): Topic {
  if (role === 'action') return /^(?:prepare|validate|getModel$|with\p{Lu})/u.test(name) ? 'hook' : 'action';
  if (role === 'interceptor' || role === 'filter') return 'guard';
  if (role === 'service') return role;
  return ENTRIES[role] === undefined ? 'model' : 'plugin';
}

/** Its Java as a comment, and the 501. */
export function refusingBody(
  method: JavaMethod,
  returns: boolean,
  context: ClassContext,
  scope: JavaClass = method.origin ?? context.ported.java,
): Lines {
  const { module, ported } = context;
  const call = module.refusal(
    { file: scope.file, line: method.line },
    topicOf(method, context),
    `Port ${ported.java.name}.${method.name}().`,
  );
  // Its annotations are above the new method.
  const java = method.annotations
    .reduce((text, each) => text.replace(each.text.trim(), ''), method.text)
    .replace(/^\s*\n/, '');
  return [...javaComment(java), `${returns ? 'return ' : ''}${call};`];
}

/** The property that holds a field of Java's, if this class can reach it. */
export function holderOf(
  fieldName: string | undefined,
  { ported, names }: ClassContext,
): { property: Property; slot: Slot } | undefined {
  for (const owner of fieldName === undefined ? [] : lineOf(ported)) {
    const property = owner.properties.find(({ field }) => field?.name === fieldName);
    if (property === undefined) continue;
    const slot = owner.services.has(property) ? undefined : names.slots.of(owner, property);
    return slot && !slot.hasAccessors && !slot.isLoose && (owner === ported || !slot.name.startsWith('#'))
      ? { property, slot }
      : undefined;
  }
  return undefined;
}

function isCallOfSuper(call: Call, method: JavaMethod): boolean {
  return (
    call.target?.join() === 'super' &&
    call.name === method.name &&
    call.args.length === 0 &&
    method.parameters.length === 0
  );
}

/** `getModel()`, and any other method that only hands out a field. */
function fieldReturn(method: JavaMethod, type: JavaType, context: ClassContext): string | undefined {
  const { ported, port } = context;
  const last = method.body!.statements.at(-1);
  const isModel = method.name === 'getModel';
  const reflected =
    isModel && isReflection(method.body) && last?.kind === 'return' && last.value?.kind === 'name'
      ? last.value.path.at(-1)
      : undefined;
  const returned = returnedField(method);
  const { property, slot } = holderOf(returned?.name ?? reflected, context) ?? {};
  if (
    !property ||
    !slot ||
    property.hook ||
    (reflected && !property.isReflected) ||
    (returned?.initial && property.initial !== returned.initial)
  )
    return undefined;
  const held = port.java.types.seenFrom(ported.java, property.owner, property.type);
  // A result's name that a request could choose is more than a constant.
  const isFixed =
    property.initial !== undefined && slot.declarations.every(({ settableAt }) => settableAt === undefined);
  if (!isModel && !isFixed && !/^(?:get|is)/.test(method.name)) return undefined;
  const code = `this.${slot.name}${isOptional(slot, context) ? '!' : ''}`;
  if (keyOf(held) === keyOf(type) || typeCode(type, context) === 'unknown') return code;
  return isModel && !hasVariables(type) ? `${code} as ${typeCode(type, context)}` : undefined;
}

function statementOf(
  method: JavaMethod,
  name: string,
  type: JavaType,
  isOutcome: boolean,
  context: ClassContext,
): string | undefined {
  const { ported, names, module } = context;
  const [only, ...others] = method.body!.statements;
  const isVoid = type.name === 'void';
  if (only === undefined) return isVoid ? '' : undefined;
  const call = only.kind === 'return' ? only.value : only;
  if (others.length === 0 && call?.kind === 'call' && isCallOfSuper(call, method)) {
    const isInherited =
      names.has(ported.parent, name) || (ported.extendsSupport && /^(?:execute|input)$/.test(name));
    if (isInherited) return `${isVoid ? '' : 'return '}super.${name}();`;
    return name === 'validate' && isVoid && ported.extendsSupport ? '' : undefined;
  }
  if (others.length === 0 && only.kind === 'return' && only.value !== undefined) {
    if (isOutcome && only.value.kind === 'literal' && only.value.value === null)
      return `return ${module.library('NONE')};`;
    const value = new ValueCode(context, method.origin, method.modifiers.has('static')).of(only.value, type);
    if (value !== undefined) return `return ${value};`;
  }
  if (method.modifiers.has('static')) return undefined;
  const stored = method.name === 'setModel' && isVoid ? holderOf(assignedField(method), context) : undefined;
  if (stored !== undefined) {
    const [given] = names.typesOf(names.ofMethod(ported, method), ported);
    const held = context.port.java.types.seenFrom(ported.java, stored.property.owner, stored.property.type);
    return `this.${stored.slot.name} = model${keyOf(given!) === keyOf(held) ? '' : ` as ${typeCode(held, context)}`};`;
  }
  const field = fieldReturn(method, type, context);
  return field && `return ${field};`;
}

/**
 * The body of a method that only returns a result's name, a constant or a field, or does nothing.
 *
 * @param isOutcome It gives the name of a result.
 */
export function portedBody(
  method: JavaMethod,
  name: string,
  type: JavaType,
  isOutcome: boolean,
  context: ClassContext,
): Lines | undefined {
  const statement =
    method.body && !guardOf(method) ? statementOf(method, name, type, isOutcome, context) : undefined;
  return statement === undefined
    ? undefined
    : [...keptComments(method.body!.comments), ...(statement ? [statement] : [])];
}
