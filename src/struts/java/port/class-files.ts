import type { Todo } from '../todo.js';
import { classCode } from './class-code.js';
import type { RuleSettings } from './class-context.js';
import { paragraphs, type Lines } from './code.js';
import { keptComments } from './comments.js';
import { FileLayout } from './layout.js';
import { MemberNames } from './member-names.js';
import { ModuleCode, type Layout } from './module-code.js';
import type { Port } from './port.js';
import type { PortedClass } from './ported-class.js';

export interface WrittenFile {
  readonly file: string;
  readonly text: string;
  readonly todo?: readonly Todo[];
}

/** Call it when the body is written, since that decides the imports. */
export function fileOf(module: ModuleCode, body: readonly Lines[], header: Lines = []): WrittenFile {
  const text = `${paragraphs([header, module.importLines(), ...body]).join('\n')}\n`;
  return { file: module.file, text, todo: module.todo };
}

/**
 * The TypeScript of every class. It is written twice, since the first time shows which files need each other.
 *
 * @param reserved The project's other files.
 */
export function classFiles(
  port: Port,
  rules: RuleSettings,
  reserved: readonly string[],
): { files: WrittenFile[]; layout: Layout } {
  const { classes } = port;
  const names = new MemberNames(port);
  const write = (ported: PortedClass, module: ModuleCode): Lines =>
    classCode({ port, ported, module, names, rules, obstacles: [], decorators: [], interfaces: new Set() });
  const apart = new FileLayout(classes, reserved);
  const needs = classes.map((ported) => {
    const module = new ModuleCode(apart.fileOf(ported), apart, [ported]);
    write(ported, module);
    return [ported, module.needs] as const;
  });
  const layout = new FileLayout(classes, reserved, new Map(needs));
  const files = [...layout.files].map(([file, group]) => {
    const module = new ModuleCode(file, layout, group);
    return fileOf(
      module,
      group.map((ported) => write(ported, module)),
      keptComments(group[0]!.java.unit.header),
    );
  });
  return { files, layout };
}
