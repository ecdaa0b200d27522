import { isStatic } from '../syntax/syntax-tree.js';
import type { ClassContext } from './class-context.js';
import { block, paragraphs, stringCode, type Lines } from './code.js';
import { javaComment, keptComments } from './comments.js';
import { constructorCode } from './constructor-code.js';
import { otherAnnotations, ruleDecorators, workflowDecorators } from './decorator-code.js';
import { inheritedProperties } from './inherited-properties.js';
import { isOfPlatform } from './library-types.js';
import { MethodCode } from './method-code.js';
import { PropertyCode } from './property-code.js';
import { typeCode } from './type-code.js';

/** An enum's value is its name, as Java's pages and parameters have it. */
function enumCode({ ported, module }: ClassContext): Lines {
  const { java } = ported;
  const constants = java.constants.flatMap(({ name, text, comments }) => [
    ...keptComments(comments),
    ...(text.trim() === name ? [] : javaComment(text)),
    `${name} = ${stringCode(name)},`,
  ]);
  const members = [...java.fields, ...java.constructors, ...java.methods].sort((a, b) => a.line - b.line);
  const rest = members.flatMap(({ comments, text }) => [...comments, text].flatMap(javaComment));
  const note =
    rest.length > 0
      ? module.note(java, `Port the members of the enum ${java.name}, as a table or as functions.`)
      : [];
  return paragraphs([
    [...keptComments(java.comments), ...block(`export enum ${module.class(ported)}`, constants)],
    [...note, ...rest],
  ]);
}

function superclassCode(context: ClassContext): string | undefined {
  const { ported, port, module } = context;
  const { parent, java, role } = ported;
  if (parent === undefined)
    return ported.extendsSupport
      ? module.library('ActionSupport')
      : role === 'exception'
        ? 'Error'
        : undefined;
  module.class(parent);
  return typeCode(port.java.types.supertypes(java)[0]!, context);
}

function absenceNote({ ported: { java, role, parent }, module, port }: ClassContext): Lines {
  if (java.isAbsent && role === 'exception') return [`/** Stands for ${java.fullName}. */`];
  if (java.isAbsent) {
    const guessed = role === 'model' ? ' Its properties are those that the pages name, as text.' : '';
    return module.note(java, `Write ${java.fullName}, whose source was not found.${guessed}`);
  }
  const [supertype] =
    java.superclass && parent === undefined && role === 'model' ? port.java.types.supertypes(java) : [];
  return supertype && isOfPlatform(supertype) && supertype.name !== 'Object'
    ? module.note(java, `In Java, ${java.name} extends ${supertype.name}.`)
    : [];
}

/** One-line properties stand together, and all else has an empty line round it. */
function grouped(members: readonly Lines[]): Lines[] {
  const groups: { lines: string[]; isShort: boolean }[] = [];
  for (const lines of members.filter((each) => each.length > 0)) {
    const [last, isShort] = [groups.at(-1), lines.length === 1];
    if (isShort && last?.isShort) last.lines.push(...lines);
    else groups.push({ lines: [...lines], isShort });
  }
  return groups.map(({ lines }) => lines);
}

export function classCode(context: ClassContext): Lines {
  const { ported, module, names, interfaces } = context;
  const { java, role, services } = ported;
  if (java.kind === 'enum') return enumCode(context);
  const note = absenceNote(context);
  context.decorators.push(...ruleDecorators(java.annotations, {}, context));
  const writer = new PropertyCode(context);
  const statics =
    role === 'service' ? [] : java.fields.filter(isStatic).map((field) => writer.ofStatic(field));
  const properties = [
    ...inheritedProperties(context),
    ...ported.properties.filter((each) => !services.has(each)).map((each) => writer.of(each)),
  ];
  const methods = new MethodCode(context).all();
  const body = paragraphs([
    ...grouped(statics),
    ...grouped(properties),
    constructorCode(context),
    ...methods,
    keptComments(java.closingComments),
  ]);
  const superclass = superclassCode(context);
  const isInjectable = role === 'service' || names.dependenciesOf(ported).length > 0;
  const head = [
    `export class ${module.class(ported)}${java.typeParameters.length > 0 ? `<${java.typeParameters.map((each) => `${each} = unknown`).join(', ')}>` : ''}`,
    superclass === undefined ? [] : `extends ${superclass}`,
    interfaces.size === 0 ? [] : `implements ${[...interfaces].join(', ')}`,
  ];
  return [
    ...keptComments(java.comments),
    ...otherAnnotations(java),
    ...note,
    ...(isInjectable ? [`@${module.library('Injectable')}()`] : []),
    ...(role === 'action' ? workflowDecorators(java, context) : []),
    ...context.decorators,
    ...block(head.flat().join(' '), body),
  ];
}
