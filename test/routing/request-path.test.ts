import fc from 'fast-check';
import Fastify from 'fastify';
import { expect, it } from 'vitest';
import { routerOptionsOf } from '../../src/module/router-options.js';
import { requestPath } from '../../src/routing/request-path.js';
import { settings, textOf } from '../property.js';

it("is the path that Fastify's router finds, under each of its options", () => {
  const flags = {
    ignoreTrailingSlash: fc.boolean(),
    ignoreDuplicateSlashes: fc.boolean(),
    useSemicolonDelimiter: fc.boolean(),
  };
  const urls = textOf([
    '/',
    '//',
    'a',
    'É',
    '%61',
    '%2F',
    '%25',
    '%2541',
    '%40',
    '%C3%A9',
    '%ff',
    '%',
    ';',
    '?',
    '#',
    '.',
  ]);
  fc.assert(
    fc.property(
      fc.record(flags),
      fc.array(fc.tuple(fc.constantFrom('/', 'http://host/'), urls), { minLength: 50 }),
      (routerOptions, samples) => {
        const fastify = Fastify({ routerOptions }).get('/*', () => '');
        for (const url of samples.map((parts) => parts.join(''))) {
          const found = fastify.findRoute({ method: 'GET', url })?.params['*'];
          const path = requestPath(url, routerOptionsOf(fastify));
          // The router has turned these away before anything asks for their path.
          if (url.startsWith('http') && url.includes('#')) continue;
          expect([url, path && decodeURIComponent(path.slice(1))]).toEqual([url, found]);
        }
      },
    ),
    settings(16),
  );
});
