import { readFileSync } from 'node:fs';
import { All, Controller, Inject, Module, RequestMethod, Scope, SerializeOptions } from '@nestjs/common';
import { ApplicationConfig, ContextIdFactory, ModulesContainer, REQUEST, RouterModule } from '@nestjs/core';
import { FastifyAdapter, RouteConfig, RouteConstraints, RouteSchema } from '@nestjs/platform-fastify';
import { ApiExcludeEndpoint } from '@nestjs/swagger';
import { expect, it } from 'vitest';
import { createApp } from '../../e2e/support/app.js';
import { listFiles } from '../../src/support/files.js';
import * as internals from '../../src/support/nest-internals.js';

it('is the only file that reaches into Nest', () => {
  const reaching = listFiles('src').filter((file) =>
    /from '@nestjs\/[\w-]+\//.test(readFileSync(`src/${file}`, 'utf8')),
  );
  expect(reaching).toEqual(['support/nest-internals.ts']);
});

it('finds every key', () => {
  expect(Object.entries(internals).filter(([, value]) => value === undefined)).toEqual([]);
  class Marked {
    @ApiExcludeEndpoint()
    @RouteConfig('config')
    @RouteConstraints({ host: 'host' })
    @RouteSchema({ body: 'body' })
    @SerializeOptions({ version: 2 })
    method() {}
  }
  const { FASTIFY_ROUTE_CONFIG_METADATA, FASTIFY_ROUTE_CONSTRAINTS_METADATA, FASTIFY_ROUTE_SCHEMA_METADATA } =
    internals;
  expect(
    [FASTIFY_ROUTE_CONFIG_METADATA, FASTIFY_ROUTE_CONSTRAINTS_METADATA, FASTIFY_ROUTE_SCHEMA_METADATA].map(
      (name) => Reflect.getMetadata(name, Marked.prototype.method),
    ),
  ).toEqual(['config', { host: 'host' }, { body: 'body' }]);
  const [key, value] = internals.SWAGGER_EXCLUSION;
  expect(key).toMatch(internals.SWAGGER_KEY);
  expect(Reflect.getMetadata(key, Marked.prototype.method)).toEqual(value);
  expect(Reflect.getMetadata(internals.SERIALIZE_OPTIONS_METADATA, Marked.prototype.method)).toEqual({
    version: 2,
  });
});

it("reads a module's path, the prefix's exclusions, what @All keeps, and a request's id", async () => {
  let seen: unknown[] = [];
  @Controller({ scope: Scope.REQUEST })
  class Scoped {
    constructor(@Inject(REQUEST) private readonly request) {}
    @All('it')
    @RouteConfig({ kept: true })
    all() {
      const { request } = this;
      seen = [
        request.routeOptions.config.kept ?? false,
        internals.contextIdOn(request) === ContextIdFactory.getByRequest(request),
      ];
    }
  }
  @Module({ controllers: [Scoped] })
  class Office {}
  const adapter = new FastifyAdapter();
  const { app } = await createApp({
    adapter,
    imports: [Office, RouterModule.register([{ path: 'office/', module: Office }])],
  });
  await app.setGlobalPrefix('api', { exclude: ['open/{*rest}'] }).init();
  await app.inject('/api/office/it');

  const config = app.get(ApplicationConfig);
  expect(seen).toEqual([internals.allKeepsRouteOptions(adapter), true]);
  expect(internals.modulePathOf(Office, app.get(ModulesContainer))).toBe('/office');
  expect(internals.prefixExclusions(config)).toEqual(['/open/{*rest}']);
  expect(
    ['/open/a', '/shut'].map((path) => internals.isExcludedFromPrefix(config, path, RequestMethod.GET)),
  ).toEqual([true, false]);

  const [request, id] = [{}, ContextIdFactory.create()];
  internals.setContextId(request, id);
  expect(ContextIdFactory.getByRequest(request)).toBe(id);
});
