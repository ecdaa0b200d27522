import { execFileSync, spawn } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { listFiles } from '../src/support/files.js';
import { packInto } from './support/pack.js';
import { freePort } from './support/redis.js';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

// Released names. Adding one is a decision, and removing one breaks a promise.
const EXPORTS = {
  index: {
    values: `Action ActionContext ActionInvocation ActionModule ActionRoutes ActionSupport After
      AllowedHttpMethod Before BeforeResult Bindable ConfigurationError Double ERROR ExceptionMapping INPUT
      INVALID_TOKEN InputConfig Int InterceptorRef LOGIN Long NONE Namespace Result SUCCESS
      SkipValidation TransactionInterceptor chain defineAction html httpHeader json memoryStore
      plainText postback redirect redirectAction resource stream view xslt`,
    types: `ActionDefinition ActionFeatureOptions ActionModuleAsyncOptions ActionModuleOptions ActionOptions
      ActionOutcome ActionParameters ActionRouteInfo ActionSettings ActionStore ActionValidator
      ApplicationAware BindableOptions BindableSchema BindableType ChoiceParts ConversionContext
      Converter Cookie CookieProvider CookiesAware FieldParts GlobalResults InputConfigOptions
      InterceptorReference Limits MemoryStoreOptions MessageKind ModelDriven PackageDefinition
      ParametersAware PreResultListener Preparable PropertyRule PropertyRules RequestAware
      ResourceMethod ResourceOptions ResultDefinition ResultType SafeHtml Scope ScopedModelDriven
      ServletRequestAware ServletResponseAware Session SessionAware SessionChanges StrictOption
      StrictRules SummaryItem Tags Theme ThemeClassNames TokenOutcome TokenPolicy UploadedFile
      UploadedFilesAware Validateable ValidationCheck ValidationErrors ValueStack Verb ViewContext
      ViewEngine ViewFile WorkflowOptions`,
  },
  struts: {
    values: `Validation loadStrutsApp loadStrutsXml notPorted readProperties`,
    types: `FieldValidator FilterDefinition JspOptions JspTag JspTagContext Realm ServletFilter
      StrutsAppOptions StrutsProblem StrutsXmlOptions ValidationOptions ValidatorContext`,
  },
  redis: { values: 'redisStore', types: 'RedisStoreOptions' },
  testing: {
    values: 'ActionTester',
    types: 'ActionRun RunOptions TestClient TestFields TestForm TestPage TestRequest',
  },
};

const words = (text: string) => text.split(/\s+/).sort();

it.each(Object.entries(EXPORTS))('%s exports these names and no others', async (entry, { values, types }) => {
  const file = ts.createSourceFile('', readFileSync(`dist/${entry}.d.ts`, 'utf8'), ts.ScriptTarget.Latest);
  const declared = file.statements.flatMap((statement) =>
    ((statement as ts.ExportDeclaration).exportClause as ts.NamedExports).elements.map(
      ({ name }) => name.text,
    ),
  );
  expect(declared.sort()).toEqual(words(`${values} ${types}`));
  expect(Object.keys(await import(`../src/${entry}.ts`)).sort()).toEqual(words(values));
});

it('has four entry points, and no any in its declarations', () => {
  expect(Object.keys(manifest.exports)).toEqual(['.', './struts', './redis', './testing', './package.json']);
  const declarations = listFiles('dist').filter((file) => file.endsWith('.d.ts'));
  expect(
    declarations.filter((file) =>
      /\bany\b(?!')/.test(readFileSync(`dist/${file}`, 'utf8').replace(/\/\*\*.*?\*\//gs, '')),
    ),
  ).toEqual([]);
});

describe('packed, and installed outside the checkout', { timeout: 120_000 }, () => {
  let project: string;
  const run = (command: string, ...args: string[]) =>
    execFileSync(command, args, { cwd: project, encoding: 'utf8', stdio: 'pipe' });
  const write = (path: string, content: string) => {
    mkdirSync(dirname(join(project, path)), { recursive: true });
    writeFileSync(join(project, path), content);
  };

  beforeAll(() => {
    project = mkdtempSync(join(tmpdir(), 'actions-package-'));
    write('package.json', '{}');
    const tarball = packInto(project);
    const peers = [
      '@nestjs/common',
      '@nestjs/core',
      '@nestjs/platform-fastify',
      'class-validator',
      '@types/node',
    ].map(
      (name) => `${name}@${JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8')).version}`,
    );
    run('npm', 'install', '--prefer-offline', '--no-audit', tarball, ...peers);
  }, 300_000);

  afterAll(() => rmSync(project, { recursive: true, force: true }));

  it.each(['module', 'commonjs'])("the README's quick start compiles and runs as %s", async (type) => {
    const blocks = [
      ...readFileSync('README.md', 'utf8').matchAll(/^```\w+\n(?:\/\/|<!--) (\S+).*?\n(.*?)^```/gms),
    ];
    expect(blocks.map(([, path]) => path)).toEqual(['src/main.ts', 'views/signup.eta']);
    for (const [, path, content] of blocks) write(path!, content!);
    write('package.json', JSON.stringify({ type }));
    const compilerOptions = {
      module: 'nodenext',
      target: 'es2023',
      strict: true,
      skipLibCheck: true,
      types: ['node'],
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      rootDir: 'src',
      outDir: 'dist',
    };
    write('tsconfig.json', JSON.stringify({ compilerOptions, include: ['src'] }));
    run(process.execPath, join(process.cwd(), 'node_modules/typescript/bin/tsc'));

    const port = await freePort();
    const server = spawn(process.execPath, ['dist/main.js'], {
      cwd: project,
      env: { ...process.env, PORT: `${port}` },
      stdio: 'ignore',
    });
    onTestFinished(() => void server.kill());
    const first = await vi.waitFor(() => fetch(`http://localhost:${port}/signup`), {
      timeout: 30_000,
      interval: 200,
    });
    const cookie = first.headers.get('set-cookie')!.split(';')[0]!;
    const submit = async (page: string, email: string) => {
      const body = new URLSearchParams({
        'struts.token.name': 'token',
        token: /name="token" value="([^"]+)"/.exec(page)![1]!,
        email,
      });
      return (
        await fetch(`http://localhost:${port}/save`, { method: 'POST', body, headers: { cookie } })
      ).text();
    };
    const refused = await submit(await first.text(), 'ann');
    expect(refused).toMatch(/value="ann".*email must be an email/s);
    expect(await submit(refused, 'ann@example.com')).toContain('Welcome, ann@example.com');
    expect(await submit(refused, 'ann@example.com')).toContain('This form was already sent');
  });

  it('loads every entry point and the command without the optional peers', () => {
    expect(
      ['redis', 'xslt-processor', '@fastify/view'].filter((name) =>
        existsSync(join(project, 'node_modules', name)),
      ),
    ).toEqual([]);
    write(
      'check.mjs',
      `await Promise.all(['', '/struts', '/testing'].map((entry) => import('nestjs-actions' + entry)));
      const { redisStore } = await import('nestjs-actions/redis');
      await redisStore({ url: 'redis://127.0.0.1:9' }).open().catch((error) => console.log(error.message));`,
    );
    expect(run(process.execPath, 'check.mjs')).toContain('Run: npm install redis');
    expect(run('node_modules/.bin/nestjs-actions', '--help')).toContain('inspect FILE');
  });
});
