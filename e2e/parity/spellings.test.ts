import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { Version, VersioningType } from '@nestjs/common';
import { FastifyAdapter, RouteConstraints } from '@nestjs/platform-fastify';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { settings } from '../../test/property.js';
import { ACTION_KINDS, start, type Kind, type Subject } from './subjects.js';

const setups = fc.record({
  kind: fc.constantFrom(...ACTION_KINDS),
  prefix: fc.constantFrom('none', 'plain', 'excluded', 'excluded by name'),
  version: fc.constantFrom('none', 'uri', 'header'),
  constrained: fc.boolean(),
  modulePath: fc.constantFrom('', '/office'),
  middleware: fc.constantFrom('folder', 'name', 'use', 'use by name'),
  routerOptions: fc.record({
    ignoreTrailingSlash: fc.boolean(),
    ignoreDuplicateSlashes: fc.boolean(),
    caseSensitive: fc.boolean(),
    useSemicolonDelimiter: fc.boolean(),
  }),
  dynamicMethodInvocation: fc.boolean(),
});
type Setup = ReturnType<typeof setups.generate>['value'];

/** Leaves out what a kind of action cannot have, and what would not guard a controller either. */
function possible(setup: Setup): Setup {
  const named = setup.kind === 'fixed' || setup.kind === 'class-less';
  return {
    ...setup,
    ...(setup.kind === 'class-less' && { version: 'none', constrained: false }),
    ...(!named && setup.middleware === 'name' && { middleware: 'folder' }),
    ...(!named && setup.middleware === 'use by name' && { middleware: 'use' }),
    ...(setup.kind === 'variable' && setup.prefix === 'excluded by name' && { prefix: 'excluded' }),
    ...(!named && setup.prefix === 'excluded by name' && { prefix: 'excluded' }),
    ...(named && setup.prefix === 'excluded by name' && { middleware: 'name' }),
  } as Setup;
}

const folderOf = ({ prefix, version, modulePath }: Setup) =>
  `${prefix === 'plain' ? '/api' : ''}${version === 'uri' ? '/v2' : ''}${modulePath}/admin`;

function subjectOf(setup: Setup): Subject {
  const { prefix, version, constrained, modulePath, middleware, routerOptions, dynamicMethodInvocation } =
    setup;
  const wall = (incoming, response, next) =>
    'x-admin' in incoming.headers ? next() : response.writeHead(401).end();
  const path = `${modulePath}/admin/${middleware === 'name' ? 'report' : '{*rest}'}`;
  const onMethod = [
    ...(version === 'none' ? [] : [Version('2')]),
    ...(constrained ? [RouteConstraints({ host: 'admin.example' })] : []),
  ];
  return {
    ...(onMethod.length > 0 && { onMethod }),
    modulePath: modulePath || undefined,
    settings: { dynamicMethodInvocation },
    middleware: (consumer) =>
      !middleware.startsWith('use') &&
      consumer.apply(wall).forRoutes({ path, method: 0, ...(version === 'uri' && { version: '2' }) }),
    host: {
      adapter: new FastifyAdapter({ routerOptions }),
      configure(app) {
        const exclude = { excluded: [`${modulePath}/admin/{*rest}`], 'excluded by name': [path] }[
          prefix as string
        ];
        if (prefix !== 'none') app.setGlobalPrefix('api', { exclude });
        if (version === 'uri') app.enableVersioning({ type: VersioningType.URI });
        if (version === 'header') app.enableVersioning({ type: VersioningType.HEADER, header: 'x-v' });
        if (middleware === 'use') app.use(folderOf(setup), wall);
        if (middleware === 'use by name') app.use(`${folderOf(setup)}/report`, wall);
      },
    },
  };
}

/** Spellings that the router knows, and that an action must take whenever a controller does. */
const ROUTER_SPELLINGS: ((url: string) => string)[] = [
  (url) => `${url}/`,
  (url) => url.replace('/admin', '//admin'),
  (url) => url.replace('/report', '//report'),
  (url) => url.replace('admin', 'ADMIN'),
  (url) => url.replace('report', 'Report'),
  (url) => url.replace('admin', '%61dmin'),
  (url) => url.replace('report', 'r%65port'),
  (url) => `${url};a=1`,
  (url) => `${url}#x`,
  (url) => `${url}?x=/admin`,
  (url) => (url.startsWith('/') ? `http://admin.example${url}` : url),
];
const OTHER_SPELLINGS: ((url: string) => string)[] = [
  (url) => url.replace('report', 'report.action'),
  (url) => url.replace('report', 'report%2Eaction'),
  (url) => url.replace('report', 'report!execute'),
  (url) => url.replace('report', 'report;jsessionid=A1'),
  (url) => url.replace('admin', 'admin;jsessionid=A1'),
  (url) => url.replace('admin/', 'admin%2F'),
  (url) => url.replace('admin', '%2561dmin'),
  (url) => url.replace('/admin', '/x/../admin'),
  (url) => url.replace('/admin', '/./admin'),
  (url) => url.replace('/report', ''),
  (url) => url.replace('/report', '.action'),
  (url) => url.replace('report', 'r'.repeat(150)),
  (url) => url.replace('/api', ''),
  (url) => url.replace('/v2', ''),
  (url) => url.replace('/office', ''),
  (url) => url.replace(/^(?:\/api)?/, '/api'),
];
const SPELLINGS = [...ROUTER_SPELLINGS, ...OTHER_SPELLINGS];

/** Over a socket, since `inject` would tidy the URL first. */
async function connect(kind: Kind, setup: Setup) {
  const { app, listen } = await start(kind, subjectOf(setup));
  const { port } = new URL(await listen());
  const agent = new Agent({ keepAlive: true });
  return {
    async serves(path: string, headers: Record<string, string>) {
      const [reply] = await once(
        request({ host: '127.0.0.1', port, path, headers, agent }).end(),
        'response',
      );
      return (await text(reply)).includes('secret');
    },
    close: () => (agent.destroy(), app.close()),
  };
}

it('no spelling of a URL reaches an action past what guards it, and none that a controller takes is lost', async () => {
  const pairs = fc.array(fc.tuple(fc.nat(SPELLINGS.length - 1), fc.nat(SPELLINGS.length - 1)), {
    minLength: 15,
    maxLength: 15,
  });
  await fc.assert(
    fc.asyncProperty(setups.map(possible), pairs, async (setup, combinations) => {
      const url = `${folderOf(setup)}/report`;
      const known = { host: 'admin.example', 'x-v': '2' };
      const admitted = { ...known, 'x-admin': 'yes' };
      const outsiders = [
        known,
        ...(setup.constrained ? [{ ...admitted, host: 'www.example' }] : []),
        ...(setup.version === 'header' ? [{ ...admitted, 'x-v': '1' }] : []),
      ];
      const [action, controller] = [await connect(setup.kind, setup), await connect('controller', setup)];
      try {
        expect([await controller.serves(url, admitted), await action.serves(url, admitted)]).toEqual([
          true,
          true,
        ]);
        const leaks: string[] = [];
        const spelt = [
          url,
          ...SPELLINGS.map((spell) => spell(url)),
          ...combinations.map(([one, other]) => SPELLINGS[one]!(SPELLINGS[other]!(url))),
        ];
        for (const path of spelt) {
          for (const headers of outsiders) {
            // What gets past the wall to a controller as well is a limit of Nest's, and not of ours.
            if ((await action.serves(path, headers)) && !(await controller.serves(path, headers)))
              leaks.push(path);
          }
        }
        const lost: string[] = [];
        for (const path of ROUTER_SPELLINGS.map((spell) => spell(url)))
          if ((await controller.serves(path, admitted)) && !(await action.serves(path, admitted)))
            lost.push(path);
        expect({ leaks, lost }).toEqual({ leaks: [], lost: [] });
      } finally {
        await Promise.all([action.close(), controller.close()]);
      }
    }),
    { ...settings(60), endOnFailure: true },
  );
}, 240_000);
