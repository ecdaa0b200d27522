import {
  HttpCode,
  Req,
  RequestMapping,
  Res,
  SetMetadata,
  type RequestMethod,
  type Type,
} from '@nestjs/common';
import type { FastifyReply, FastifyRequest, RouteOptions } from 'fastify';
import type { ActionContext } from '../action/action-context.js';
import type { Bag } from '../support/classes.js';
import {
  FASTIFY_ROUTE_CONFIG_METADATA,
  FASTIFY_ROUTE_CONSTRAINTS_METADATA,
  HTTP_CODE_METADATA,
  SWAGGER_EXCLUSION,
} from '../support/nest-internals.js';
import { addMethod, decoratedParameters } from './controllers.js';

/** In a Fastify route's config: the index of its declaration. */
const DECLARATION = Symbol('route declaration');
const HANDLER_PREFIX = 'route ';
/** The constraint by which the router asks the action table. */
export const TABLE_CONSTRAINT = 'nestjsActions';

export type MethodArguments = (context: ActionContext) => unknown[];

export interface RouteDispatcher {
  dispatch(index: number, request: FastifyRequest, reply: FastifyReply, args?: MethodArguments): unknown;
}

export interface HandlerOptions {
  readonly index: number;
  readonly type: Type<object>;
  readonly methodName: string;
  readonly method: RequestMethod;
  readonly paths: readonly string[];
  readonly asksTable: boolean;
  readonly documented: boolean;
  readonly passthrough: boolean;
  readonly decorators: readonly MethodDecorator[];
}

/** A module that serves a second application, as in tests, still has the handlers of the first. */
export function removeHandlers(controller: Type<object>): void {
  const prototype = controller.prototype as Bag;
  for (const key of Object.getOwnPropertyNames(prototype))
    if (key.startsWith(HANDLER_PREFIX)) delete prototype[key];
}

/** Nest passes the method's decorated parameters first, and then the request and the reply. */
function createHandler(index: number, decorated: readonly number[], count: number): object {
  if (count === 0) {
    return function (
      this: { dispatcher: RouteDispatcher },
      request: FastifyRequest,
      reply: FastifyReply,
    ): unknown {
      return this.dispatcher.dispatch(index, request, reply);
    };
  }
  return function (this: { dispatcher: RouteDispatcher }, ...args: unknown[]): unknown {
    const [request, reply] = args.splice(count) as [FastifyRequest, FastifyReply];
    return this.dispatcher.dispatch(index, request, reply, (context) => [
      ...args.map((value, place) => (decorated.includes(place) ? value : context)),
      context,
    ]);
  };
}

export function addHandler(controller: Type<object>, options: HandlerOptions): void {
  const { index, type, methodName, method, paths } = options;
  const key = HANDLER_PREFIX + index;
  const prototype = controller.prototype as object;
  const decorated = Object.values(decoratedParameters(type, methodName) ?? {}).map((each) => each.index);
  const count = Math.max(-1, ...decorated) + 1;
  const handler = createHandler(index, decorated, count);
  const descriptor = addMethod(controller, key, type, methodName, handler);
  const own = (name: string): object | undefined => Reflect.getMetadata(name, handler) as object | undefined;
  Req()(prototype, key, count);
  Res({ passthrough: options.passthrough })(prototype, key, count + 1);
  if (!options.documented) Reflect.defineMetadata(...SWAGGER_EXCLUSION, handler);
  const decorators = [
    RequestMapping({ path: [...paths], method }),
    HttpCode((Reflect.getMetadata(HTTP_CODE_METADATA, handler) as number | undefined) ?? 200),
    SetMetadata(FASTIFY_ROUTE_CONFIG_METADATA, {
      ...own(FASTIFY_ROUTE_CONFIG_METADATA),
      [DECLARATION]: index,
    }),
    ...(options.asksTable
      ? [
          SetMetadata(FASTIFY_ROUTE_CONSTRAINTS_METADATA, {
            ...own(FASTIFY_ROUTE_CONSTRAINTS_METADATA),
            [TABLE_CONSTRAINT]: String(index),
          }),
        ]
      : []),
    ...options.decorators,
  ];
  for (const decorate of decorators) decorate(prototype, key, descriptor);
}

/** Undefined for a route of the host. */
export function declarationIndexOf({ config }: RouteOptions): number | undefined {
  return (config as { [DECLARATION]?: number } | undefined)?.[DECLARATION];
}
