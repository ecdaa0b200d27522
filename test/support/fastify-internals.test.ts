import { FastifyAdapter } from '@nestjs/platform-fastify';
import type { FastifyInstance } from 'fastify';
import { expect, it } from 'vitest';
import {
  addBareRoute,
  addDecidingConstraint,
  useRouteParsers,
  type BodyParser,
} from '../../src/support/fastify-internals.js';

/** The release of Fastify that this release of Nest brings. */
const newFastify = () => new FastifyAdapter().getInstance<FastifyInstance>();

it('gives one route parsers of its own', async () => {
  const fastify = newFastify();
  const hosts: (BodyParser | undefined)[] = [];
  const parser = {
    asString: false,
    asBuffer: true,
    bodyLimit: 5,
    fn: (_, bytes: Buffer, done) => done(null, bytes.length),
  };
  const parsers = {
    choose: (_type: string, host: BodyParser | undefined) => (hosts.push(host), parser),
    supply: (request) => 'x-supplied' in request.headers && Boolean((request.body = 'supplied')),
  };
  const handler = async ({ body }) => `${body}`;
  fastify.post('/own', { preParsing: async (request) => useRouteParsers(request, parsers) }, handler);
  fastify.post('/host', handler);
  const post = (url: string, payload: string, headers = {}) =>
    fastify.inject({ method: 'POST', url, payload, headers: { 'content-type': 'text/plain', ...headers } });

  expect((await post('/own', 'abc')).body).toBe('3');
  expect((await post('/own', 'abcdef')).statusCode).toBe(413);
  expect((await post('/own', 'abc', { 'x-supplied': '' })).body).toBe('supplied');
  expect((await post('/host', 'abc')).body).toBe('abc');
  expect(hosts[0]).toMatchObject({ asString: true, bodyLimit: 1024 * 1024, fn: expect.any(Function) });
});

it('lets routes at one path decide, after the URL has been changed', async () => {
  const fastify = newFastify();
  addDecidingConstraint<string>(fastify, 'ends', {
    beforeRouting: (request) => void (request.url = request.url!.replace('/old/', '/new/')),
    accepts: (value, request) => request.url!.endsWith(value),
  });
  for (const ends of ['a', 'b'])
    fastify.get('/new/*', { constraints: { ends } }, async ({ url }) => `${ends} ${url}`);
  fastify.get('/*', async () => 'other');
  const bodies = await Promise.all(
    ['/new/a', '/old/b', '/new/c'].map(async (url) => (await fastify.inject(url)).body),
  );
  expect(bodies).toEqual(['a /new/a', 'b /new/b', 'other']);
});

it('adds a route that no hook sees', async () => {
  const fastify = newFastify();
  const seen: string[] = [];
  fastify.addHook('onRoute', ({ url }) => void seen.push(`added ${url}`));
  fastify.addHook('onRequest', async ({ url }) => void seen.push(url));
  addBareRoute(fastify, { method: 'PUT', url: '/bare', handler: async () => 'bare' });
  fastify.put('/usual', async () => 'usual');
  for (const name of ['bare', 'usual'])
    expect((await fastify.inject({ method: 'PUT', url: `/${name}` })).body).toBe(name);
  expect(seen).toEqual(['added /usual', '/usual']);
});
