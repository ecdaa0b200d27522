import { Project, type Rule } from './project.js';
import { actionFile, modelFile, moduleFile, serviceFile } from './resource-classes.js';
import { parseFields } from './resource-fields.js';
import { resourceNames } from './resource-names.js';
import { testFile } from './resource-test.js';
import { viewFiles } from './resource-views.js';
import { addImport, addModuleImport } from './source-edits.js';

interface ResourceOptions {
  readonly name: string;
  /** `nest generate` passes its third argument, the fields, under this name. */
  readonly path?: string;
  /** All the arguments that are no option. With the schematics' own command, the name is the first. */
  readonly words?: readonly string[];
  readonly sourceRoot: string;
  readonly spec: boolean;
  readonly skipImport: boolean;
}

/** `nest g -c nestjs-actions resource post title:string,published:boolean`. It overwrites nothing. */
export function resource({ name, path, words = [], sourceRoot, spec, skipImport }: ResourceOptions): Rule {
  return (tree, { logger }) => {
    const project = new Project(tree, sourceRoot);
    if (!tree.exists(project.source('views/layout.eta')))
      throw new Error(
        `There is no ${project.source('views/layout.eta')}. Run this first: nest add nestjs-actions`,
      );
    const names = resourceNames(name);
    const { one, many } = names;
    const fields = parseFields([path ?? '', ...(path === undefined ? words.slice(1) : words)]);
    if (fields.length === 0)
      throw new Error(
        `Name the fields of a ${one.text}, as in: resource ${one.file} title:string,published:boolean`,
      );

    const inFolder = (file: string): string => project.source(`${many.file}/${file}.ts`);
    const files = new Map([
      [inFolder(one.file), modelFile(names, fields)],
      [inFolder(`${one.file}.action`), actionFile(names, project)],
      [inFolder(`${many.file}.service`), serviceFile(names, project)],
      [inFolder(`${many.file}.module`), moduleFile(names, project)],
      ...Object.entries(viewFiles(names, fields)).map(
        ([view, text]) => [project.source(`views/${many.file}/${view}.eta`), text] as const,
      ),
    ]);
    if (spec) files.set(project.test(`${many.file}.e2e-spec.ts`), testFile(names, fields, project));
    const taken = [...files.keys()].find((file) => tree.exists(file));
    if (taken !== undefined) throw new Error(`${taken} exists already. Remove it, or choose another name.`);
    for (const [file, text] of files) tree.create(file, text);

    if (skipImport) return;
    const module = `${many.type}Module`;
    project.edit(project.appModule, (text) => {
      const changed = addModuleImport(text, module);
      if (changed === undefined)
        logger.warn(`${project.appModule}: add ${module} to the module's imports yourself.`);
      return changed === undefined
        ? text
        : addImport(changed, module, project.specifier(`./${many.file}/${many.file}.module`));
    });
  };
}
