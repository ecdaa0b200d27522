import { loadFromCli } from './host-packages.js';
import { LAYOUT } from './layout.js';
import { Project, type Manifest, type Rule, type SchematicContext } from './project.js';
import { addAdapter, addImport, addModuleImport } from './source-edits.js';

interface AddOptions {
  readonly sourceRoot: string;
  readonly install: boolean;
}

interface CliConfig {
  compilerOptions?: { assets?: (string | { include?: string; watchAssets?: boolean })[] };
}

const VIEWS = 'views/**/*';
const ENV_FILE = '.env.development';
const LOCK_FILES = { pnpm: 'pnpm-lock.yaml', yarn: 'yarn.lock', bun: 'bun.lock' };

function addPackages(manifest: Manifest): void {
  const dependencies = (manifest.dependencies ??= {});
  const nest = Number(/\d+/.exec(dependencies['@nestjs/core'] ?? '')?.[0] ?? 12);
  if (nest < 11)
    throw new Error(
      `This project is on Nest ${nest}, and nestjs-actions needs 11.2 or later. Upgrade it first.`,
    );
  dependencies['@nestjs/platform-fastify'] ??= nest === 11 ? '^11.2.0' : `^${nest}.0.1`;
  dependencies['class-validator'] ??= nest === 11 ? '^0.14.2' : '^0.15.0';
  manifest.dependencies = Object.fromEntries(
    Object.entries(dependencies).sort(([a], [b]) => a.localeCompare(b)),
  );
  // Templates reload, and errors get a page, when NODE_ENV is development.
  for (const name of ['start:dev', 'start:debug']) {
    const script = manifest.scripts?.[name];
    if (script?.startsWith('nest start') && !script.includes('--env-file'))
      manifest.scripts![name] = `${script} --env-file ${ENV_FILE}`;
  }
}

function copyViews(config: CliConfig): void {
  const assets = ((config.compilerOptions ??= {}).assets ??= []);
  if (!assets.some((asset) => (typeof asset === 'string' ? asset : asset.include) === VIEWS))
    assets.push({ include: VIEWS, watchAssets: true });
}

function useFastify(project: Project, { logger }: SchematicContext): void {
  const main = project.source('main.ts');
  project.edit(main, (text) => {
    if (text.includes('FastifyAdapter')) return text;
    const changed = /Express/.test(text) ? undefined : addAdapter(text, 'NestFactory.create', 1);
    if (changed === undefined)
      logger.warn(`${main}: create the application with new FastifyAdapter() yourself.`);
    return changed ?? text;
  });
  const test = project.test('app.e2e-spec.ts');
  if (!project.tree.exists(test)) return;
  project.edit(test, (text) => {
    if (text.includes('FastifyAdapter')) return text;
    return (addAdapter(text, 'createNestApplication', 0) ?? text).replace(
      /^([ \t]*)await (\w+)\.init\(\);/gm,
      '$&\n$1await ($2.getHttpAdapter() as FastifyAdapter).getInstance().ready();',
    );
  });
}

function importActionModule(project: Project, { logger }: SchematicContext): void {
  const root = project.isEsm ? "new URL('views', import.meta.url)" : "join(__dirname, 'views')";
  const entry = `ActionModule.forRoot({\n  strict: true,\n  extensions: [''],\n  views: { root: ${root} },\n})`;
  project.edit(project.appModule, (text) => {
    if (text.includes('ActionModule.forRoot')) return text;
    const changed = addModuleImport(text, entry);
    if (changed === undefined) {
      logger.warn(`${project.appModule}: add this to the module's imports yourself:\n${entry}`);
      return text;
    }
    return addImport(
      project.isEsm ? changed : addImport(changed, 'join', 'node:path'),
      'ActionModule',
      'nestjs-actions',
    );
  });
}

/** `nest add nestjs-actions`. It can be run again, and then changes nothing. */
export function nestAdd({ sourceRoot, install }: AddOptions): Rule {
  return (tree, context) => {
    const project = new Project(tree, sourceRoot);
    project.editJson('package.json', addPackages);
    project.createIfAbsent('nest-cli.json', '{}\n');
    project.editJson('nest-cli.json', copyViews);
    project.createIfAbsent(ENV_FILE, '');
    project.edit(ENV_FILE, (text) => (/^NODE_ENV=/m.test(text) ? text : `NODE_ENV=development\n${text}`));
    project.createIfAbsent(project.source('views/layout.eta'), LAYOUT);
    useFastify(project, context);
    importActionModule(project, context);
    context.logger.info('Next: nest g -c nestjs-actions resource post title:string,published:boolean');
    context.logger.info('Join the fields with commas, since nest g takes only one argument after the name.');
    if (!install) return;
    const { NodePackageInstallTask } = loadFromCli<{
      NodePackageInstallTask: new (options: object) => object;
    }>('@angular-devkit/schematics/tasks');
    const packageManager = Object.entries(LOCK_FILES).find(([, file]) => tree.exists(file))?.[0];
    context.addTask(new NodePackageInstallTask({ packageManager }));
  };
}
