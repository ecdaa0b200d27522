import { capitalize } from '../support/text.js';
import type { Project } from './project.js';
import type { Field } from './resource-fields.js';
import type { ResourceNames } from './resource-names.js';

function importLine(names: readonly (string | undefined)[], from: string): string[] {
  const listed = [...new Set(names.filter((name) => name !== undefined))].sort();
  return listed.length === 0 ? [] : [`import { ${listed.join(', ')} } from '${from}';`];
}

export function modelFile({ one }: ResourceNames, fields: readonly Field[]): string {
  const imports = [
    ...importLine(
      fields.map(({ type }) => type.rule),
      'class-validator',
    ),
    ...importLine(
      fields.flatMap(({ type }) => ['Bindable', type.bindable]),
      'nestjs-actions',
    ),
  ];
  const properties = fields.map(({ name, type: { bindable, rule, declaration } }) =>
    [
      `@Bindable(${bindable ? `() => ${bindable}` : ''})`,
      ...(rule ? [`@${rule}()`] : []),
      `${name}${declaration};`,
    ]
      .map((line) => `\n  ${line}`)
      .join(''),
  );
  return `${imports.join('\n')}

export class ${one.type} {
  id?: number;
${properties.join('\n')}
}
`;
}

export function serviceFile({ one, many }: ResourceNames, project: Project): string {
  return `import { Injectable, NotFoundException } from '@nestjs/common';
import { ${one.type} } from '${project.specifier(`./${one.file}`)}';

/** Keeps ${many.text} in memory. Put a database behind these four methods. */
@Injectable()
export class ${many.type}Service {
  private readonly rows = new Map<number, ${one.type}>();
  private lastId = 0;

  findAll(): Promise<${one.type}[]> {
    return Promise.resolve([...this.rows.values()]);
  }

  /** Gives a copy, so that a refused edit changes nothing here. */
  findOne(id: number): Promise<${one.type}> {
    const row = this.rows.get(id);
    return row === undefined
      ? Promise.reject(new NotFoundException())
      : Promise.resolve(Object.assign(new ${one.type}(), row));
  }

  save(row: ${one.type}): Promise<${one.type}> {
    row.id ??= ++this.lastId;
    this.rows.set(row.id, row);
    return Promise.resolve(row);
  }

  remove(id: number): Promise<void> {
    this.rows.delete(id);
    return Promise.resolve();
  }
}
`;
}

export function actionFile({ one, many, list }: ResourceNames, project: Project): string {
  const service = `${many.variable}Service`;
  const shows = (method: string): string => `${method}() {\n    return SUCCESS;\n  }`;
  const told = (what: string): string => `this.addActionMessage('${capitalize(one.text)} ${what}.');`;
  return `import { Injectable } from '@nestjs/common';
import { ValidateNested } from 'class-validator';
import { ActionSupport, Bindable, Int, SUCCESS } from 'nestjs-actions';
import { ${one.type} } from '${project.specifier(`./${one.file}`)}';
import { ${many.type}Service } from '${project.specifier(`./${many.file}.service`)}';

@Injectable()
export class ${one.type}Action extends ActionSupport {
  /** From the path. */
  @Bindable(() => Int)
  id?: number;

  @Bindable(() => ${one.type})
  @ValidateNested()
  ${one.variable} = new ${one.type}();

  ${list}: ${one.type}[] = [];

  constructor(private readonly ${service}: ${many.type}Service) {
    super();
  }

  /** Runs before the form is bound, so an edit changes the saved ${one.text}. */
  async prepare() {
    if (this.id !== undefined) {
      this.${one.variable} = await this.${service}.findOne(this.id);
    }
  }

  async index() {
    this.${list} = await this.${service}.findAll();
    return SUCCESS;
  }

  ${shows('show')}

  ${shows('editNew')}

  async create() {
    this.id = (await this.${service}.save(this.${one.variable})).id;
    ${told('created')}
    return SUCCESS;
  }

  ${shows('edit')}

  async update() {
    await this.${service}.save(this.${one.variable});
    ${told('updated')}
    return SUCCESS;
  }

  async destroy() {
    await this.${service}.remove(this.id!);
    ${told('deleted')}
    return SUCCESS;
  }
}
`;
}

export function moduleFile({ one, many }: ResourceNames, project: Project): string {
  return `import { Module } from '@nestjs/common';
import { ActionModule, resource } from 'nestjs-actions';
import { ${one.type}Action } from '${project.specifier(`./${one.file}.action`)}';
import { ${many.type}Service } from '${project.specifier(`./${many.file}.service`)}';

@Module({
  imports: [
    ActionModule.forFeature({
      providers: [${many.type}Service],
      packages: [{ name: '${many.file}', actions: resource('${many.file}', ${one.type}Action) }],
    }),
  ],
})
export class ${many.type}Module {}
`;
}
