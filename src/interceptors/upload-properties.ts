import type { Type } from '@nestjs/common';
import type { UploadedFile } from '../action/capabilities.js';
import { declarationsOf } from '../binding/declarations.js';
import type { Root } from '../binding/roots.js';
import type { Invocation } from '../invocation/invocation.js';
import { hasMethod, lineage, type Bag } from '../support/classes.js';

/** Three properties that take one box's files: `photo`, `photoFileName` and `photoContentType`. */
export interface UploadSlot {
  readonly holder: Bag;
  readonly name: string;
  readonly isList: boolean;
  /** What a form may call the box. */
  readonly fieldNames: readonly string[];
}

const COMPANION = /^(.+)(?:FileName|ContentType)$/;
const PARTS: Readonly<Record<string, (file: UploadedFile) => unknown>> = {
  '': (file) => file,
  FileName: (file) => file.originalName,
  ContentType: (file) => file.contentType,
};

/** Start-up has no instance to look at, and a field that has no decorator shows only in the class's text. */
function namesCompanion(type: unknown): boolean {
  return (
    typeof type === 'function' &&
    type.prototype !== undefined &&
    lineage(type as Type<object>).some((each) =>
      /\w(?:FileName|ContentType)\b/.test(Function.prototype.toString.call(each)),
    )
  );
}

export function mayHaveSlots(type: Type<object>): boolean {
  const held = [...declarationsOf(type).values()].map((declared) => declared.type?.() ?? declared.designType);
  return hasMethod(type, 'getModel') || [type, ...held].some(namesCompanion);
}

/** Fields, and accessors that can be set. */
function settableNames({ object, plan }: Root): Set<string> {
  const setters = lineage(plan.type).flatMap(({ prototype }) =>
    Object.entries(Object.getOwnPropertyDescriptors(prototype)).filter(([, { set }]) => set !== undefined),
  );
  return new Set([...Object.keys(object), ...setters.map(([name]) => name)]);
}

function slotsIn(root: Root, prefixes: readonly string[]): UploadSlot[] {
  const holder = root.object as Bag;
  const names = settableNames(root);
  const stems = new Set([...names].flatMap((name) => COMPANION.exec(name)?.[1] ?? []));
  // A bindable property takes text, so it is no place for a file.
  return [...stems]
    .filter((name) => names.has(name) && !root.plan.fields.has(name))
    .map((name) => ({
      holder,
      name,
      isList: Object.keys(PARTS).some((suffix) => Array.isArray(holder[name + suffix])),
      fieldNames: prefixes.map((prefix) => prefix + name),
    }));
}

/** Of the model, the action, and the objects that their bindable properties hold. */
export function slotsOf({ roots }: Invocation): UploadSlot[] {
  return roots.flatMap((root) => {
    const held = [...root.plan.fields.values()].flatMap(({ name, shape, accessor }) => {
      const object = accessor ? undefined : (root.object as Bag)[name];
      return shape.kind === 'bean' && object instanceof shape.type
        ? slotsIn({ object, plan: shape }, [`${name}.`])
        : [];
    });
    return [...slotsIn(root, root === roots.at(-1) ? [''] : ['', 'model.']), ...held];
  });
}

/** Only a file fills these properties: a parameter could otherwise choose a name that no limit has seen. */
export function refuseParameters(
  { holder, name, isList, fieldNames }: UploadSlot,
  invocation: Invocation,
): void {
  const { parameters } = invocation.context;
  for (const suffix of Object.keys(PARTS)) {
    const before = parameters.size;
    for (const fieldName of fieldNames) parameters.deletePath(fieldName + suffix);
    // A stack may bind once before it gets here.
    if (parameters.size < before && invocation.parametersBound && suffix !== '')
      holder[name + suffix] = isList ? [] : undefined;
  }
}

export function fillSlot({ holder, name, isList }: UploadSlot, files: readonly UploadedFile[]): void {
  for (const [suffix, read] of Object.entries(PARTS)) {
    if (name + suffix in holder) holder[name + suffix] = isList ? files.map(read) : read(files[0]!);
  }
}
