import type { PackageDefinition } from '../../definitions/definitions.js';
import type { Constant } from '../java/constants.js';
import { fileOf, type WrittenFile } from '../java/port/class-files.js';
import { block, indent, keyCode, listCode, literalCode, objectCode, stringCode } from '../java/port/code.js';
import { ModuleCode, type Layout } from '../java/port/module-code.js';
import type { PortedClass } from '../java/port/ported-class.js';
import type { Position } from '../report.js';
import { DefinitionCode } from './definition-code.js';
import type { PortedFilter } from './filters.js';
import type { Placeholders } from './trial.js';
import type { Wiring } from './wiring.js';

/** What `loadStrutsApp` is told. */
export interface Application {
  readonly wiring: Wiring;
  readonly placeholders: Placeholders;
  readonly services: readonly PortedClass[];
  readonly filters: readonly PortedFilter[];
  /** The first security constraint that asks for a role. */
  readonly realmAt: Position | undefined;
  /** Those that stand in for plugins', and those of the Convention plugin. */
  readonly packages: readonly PackageDefinition[];
  readonly allowedMethods: readonly string[];
  readonly constants: ReadonlyMap<string, Constant>;
  readonly webFiles: ReadonlySet<string>;
}

export const APPLICATION_FILES = [
  'main',
  'app.module',
  'classes',
  'packages',
  'realm',
  'services.module',
].map((name) => `src/${name}.ts`);

const MAIN = `import 'reflect-metadata';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { AppModule } from './app.module.js';

const app = await NestFactory.create<NestFastifyApplication>(AppModule, new FastifyAdapter());
app.enableShutdownHooks();
await app.listen(Number(process.env.PORT ?? 3000), '127.0.0.1');
console.log(\`Listening on \${await app.getUrl()}\`);
`;

function tableCode(classes: ReadonlyMap<string, PortedClass>, module: ModuleCode): string | undefined {
  const entries = [...classes]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, ported]) => `${keyCode(name)}: ${module.class(ported)}`);
  return entries.length === 0 ? undefined : listCode('{', entries, '}', 30);
}

function classesFile({ wiring }: Application, module: ModuleCode): WrittenFile {
  const comment =
    "/** By the names in the XML and by Java's own, under which their bundles and rules are found. */";
  return fileOf(module, [[comment, `export const classes = ${tableCode(wiring.classes, module) ?? '{}'};`]]);
}

function servicesFile({ services }: Application, module: ModuleCode): WrittenFile {
  const list = listCode('[', services.map((each) => module.class(each)).sort(), ']', 36);
  return fileOf(module, [
    [`const services: ${module.library('Provider', 'type')}[] = ${list};`],
    [
      `@${module.library('Module')}({ providers: services, exports: services })`,
      'export class ServicesModule {}',
    ],
  ]);
}

function packagesFile({ packages, placeholders, webFiles }: Application, module: ModuleCode): WrittenFile {
  const code = new DefinitionCode(
    module,
    placeholders,
    (location) => /\.jspx?$/.test(location) && webFiles.has(location.slice(1)),
  );
  const comment =
    '/** What plugins gave Struts: the mappings of the Convention plugin, and stand-ins for the packages of others. */';
  return fileOf(module, [
    [
      comment,
      `export const packages: ${module.library('PackageDefinition', 'type')}[] = ${code.of(packages)};`,
    ],
  ]);
}

function realmFile(at: Position, module: ModuleCode): WrittenFile {
  const refusal = module.refusal(at, 'guard', 'Say who has the roles that the security constraints ask for.');
  const method = block(
    module.withTypes('hasRole(context: {ActionContext}, roles: readonly string[]): boolean'),
    [`return ${refusal};`],
  );
  return fileOf(module, [
    [
      '/** Tells whether the visitor has one of the roles of a <security-constraint>, as the servlet container did. */',
      `@${module.library('Injectable')}()`,
      ...block(`export class AppRealm implements ${module.library('Realm', 'type')}`, method),
    ],
  ]);
}

function moduleFile(application: Application, module: ModuleCode): WrittenFile {
  const { wiring, filters, realmAt, packages, allowedMethods, constants } = application;
  const list = (items: readonly string[]): string | undefined =>
    items.length === 0 ? undefined : listCode('[', items, ']', 20);
  const filterCode = ({ name, ported, urlPatterns }: PortedFilter): string =>
    objectCode({
      name: stringCode(name),
      class: module.class(ported),
      urlPatterns: urlPatterns && list(urlPatterns.map(stringCode)),
    });
  const options = {
    webRoot: "new URL('../webapp', import.meta.url)",
    classPath: "new URL('../resources', import.meta.url)",
    classes: module.sibling('classes', 'classes'),
    missingViews: '501',
    packages: packages.length === 0 ? undefined : module.sibling('packages', 'packages'),
    interceptors: tableCode(wiring.interceptors, module),
    resultTypes: tableCode(wiring.resultTypes, module),
    filters: list(filters.map(filterCode)),
    realm: realmAt && module.sibling('AppRealm', 'realm'),
    allowedMethods: list(allowedMethods.map(stringCode)),
    expressions:
      constants.size === 0
        ? undefined
        : objectCode({
            constants: objectCode(
              Object.fromEntries([...constants].map(([name, value]) => [name, literalCode(value)])),
            ),
          }),
  };
  const forRoot = `${module.library('ActionModule')}.forRoot({ ...struts, imports: [${module.sibling('ServicesModule', 'services.module')}] })`;
  return fileOf(module, [
    [`const struts = ${module.library('loadStrutsApp')}(${objectCode(options)});`],
    [
      `@${module.library('Module')}({`,
      ...indent([`imports: [${forRoot}],`]),
      '})',
      'export class AppModule {}',
    ],
  ]);
}

/** The files that put the classes together. */
export function applicationFiles(application: Application, layout: Layout): WrittenFile[] {
  const module = (name: string): ModuleCode => new ModuleCode(`src/${name}.ts`, layout);
  const { packages, realmAt } = application;
  return [
    { file: 'src/main.ts', text: MAIN },
    moduleFile(application, module('app.module')),
    classesFile(application, module('classes')),
    servicesFile(application, module('services.module')),
    ...(packages.length === 0 ? [] : [packagesFile(application, module('packages'))]),
    ...(realmAt === undefined ? [] : [realmFile(realmAt, module('realm'))]),
  ];
}
