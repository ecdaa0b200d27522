import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { Logger } from '@nestjs/common';
import type { FastifyInstance } from 'fastify';
import { ConfigurationError } from '../support/errors.js';
import { callMethod, isObject, methodNames, type Bag } from '../support/classes.js';
import type { TemplateRun } from './rendering.js';
import { Tags } from './tags/tags.js';
import type { ViewContext, ViewEngine, ViewFile } from './view-engine.js';

const TAG_NAMES = methodNames(Tags);

/** Handlebars adds a last argument of its own, which holds `name=value` pairs as `hash`. */
function plainArguments(args: unknown[]): unknown[] {
  const last = args.at(-1);
  if (!isObject(last) || !isObject(last.hash) || !isObject(last.loc)) return args;
  return Object.keys(last.hash).length === 0 ? args.slice(0, -1) : [...args.slice(0, -1), last.hash];
}

/** As own properties, since some engines will not call inherited methods. */
function portableTags(tags: Tags): Bag {
  return Object.fromEntries(
    TAG_NAMES.map((name) => [name, (...args: unknown[]) => callMethod(tags, name, ...plainArguments(args))]),
  );
}

/** In a hook, since waiting for the plugins would fix every route's error handler before Nest has set its own. */
export function requireFastifyView(fastify: FastifyInstance): void {
  fastify.addHook('onReady', async () => {
    if (fastify.hasReplyDecorator('viewAsync')) return;
    const message =
      "engine is 'fastify', but no engine is set. Call app.setViewEngine() before the application starts.";
    throw new ConfigurationError([{ place: 'option views', message }]);
  });
}

/** Renders with the engine that the host gave to @fastify/view. */
export class FastifyEngine implements ViewEngine {
  prepare({ path }: ViewFile): void {
    if (!isUtf8(readFileSync(path)))
      new Logger('ActionModule').warn(
        `${path}: It is not UTF-8, which is all that @fastify/view reads. Save it so.`,
      );
  }

  render(context: ViewContext): Promise<string> {
    const { rendering, invocation, file, locals, it, s } = context as TemplateRun;
    const data = { ...rendering.data.flatten(), ...locals, it, s: portableTags(s) };
    return callMethod(invocation.context.reply, 'viewAsync', file.name, data) as Promise<string>;
  }
}
