import { HttpException } from '@nestjs/common';
import type { Invocation } from '../invocation/invocation.js';
import { callMethod, isObject, methodNames, type Bag } from '../support/classes.js';
import { TemplateError } from '../support/errors.js';
import type { Engine } from './engine.js';
import { flattenValueStack, valueStackData } from './value-stack-data.js';
import { Tags } from './tags/tags.js';
import type { ViewFolder } from './view-folder.js';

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

/** Renders with the engine that the host gave to @fastify/view. */
export class FastifyEngine implements Engine {
  constructor(private readonly folder: ViewFolder) {}

  prepare(): void {}

  async render(file: string, invocation: Invocation, tags: Tags): Promise<string> {
    const data = {
      ...flattenValueStack(invocation),
      it: valueStackData(invocation, {}),
      s: portableTags(tags),
    };
    try {
      return (await callMethod(invocation.context.reply, 'viewAsync', file, data)) as string;
    } catch (error) {
      throw error instanceof HttpException
        ? error
        : new TemplateError(this.folder.pathOf(file), undefined, error);
    }
  }
}
