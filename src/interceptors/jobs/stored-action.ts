import { Stream } from 'node:stream';
import { HttpException, type Type } from '@nestjs/common';
import { ActionContext } from '../../action/action-context.js';
import type { MessageLists } from '../../action/messages.js';
import { Scope } from '../../action/scope.js';
import { isWritable } from '../../binding/trusted.js';
import type { Invocation } from '../../invocation/invocation.js';
import { Parameters } from '../../request/parameters.js';
import type { ValueCodec } from '../../store/value-codec.js';
import { classOf, isObject, lineage, type Bag } from '../../support/classes.js';
import { messageOf } from '../../support/errors.js';
import type { ExceptionMappingDefinition } from '../interceptor-site.js';

/** What a page can read of a job's action. */
export interface ActionState {
  readonly properties: readonly (readonly [name: string, value: unknown])[];
  readonly model: object | undefined;
  readonly messages: MessageLists;
}

/** The same for another server, with each value as the text that a session would hold. */
export interface StoredAction {
  readonly properties: readonly (readonly [name: string, text: string])[];
  readonly model: string | undefined;
  readonly messages: MessageLists;
}

export interface StoredError {
  /** Its class and the superclasses, nearest first. */
  readonly classes: readonly string[];
  readonly message: string;
  readonly http?: { readonly status: number; readonly response: string | object };
}

export function stateOf({ action, model, messages, runtime, endpoint }: Invocation): ActionState {
  const accessors = lineage(endpoint.type).flatMap((type) => Object.getOwnPropertyNames(type.prototype));
  const properties = [...new Set([...Object.keys(action), ...accessors])]
    .filter((name) => isWritable(action, name) && !runtime.injected.isProperty(action, name))
    .map((name) => [name, (action as Bag)[name]] as const)
    .filter(([, value]) => !runtime.injected.isService(value) && !isOfRequest(value));
  const { actionErrors, actionMessages, fieldErrors } = messages;
  return {
    properties,
    model: model === action ? undefined : model,
    messages: { actionErrors, actionMessages, fieldErrors },
  };
}

/** What the `*Aware` methods handed over belongs to the first request alone. */
function isOfRequest(value: unknown): boolean {
  return (
    value instanceof Scope ||
    value instanceof ActionContext ||
    value instanceof Parameters ||
    (isObject(value) && value.raw instanceof Stream)
  );
}

/** @param leftOut Told of each value that cannot be stored, such as a stream. */
export function storeState(
  state: ActionState,
  codec: ValueCodec,
  leftOut: (name: string) => void,
): StoredAction {
  const encode = (name: string, value: unknown): string | undefined => {
    try {
      return codec.encode(name, value);
    } catch {
      leftOut(name);
      return undefined;
    }
  };
  const properties = state.properties.flatMap(([name, value]) => {
    const text = encode(name, value);
    return text === undefined ? [] : [[name, text] as const];
  });
  return { properties, model: state.model && encode('model', state.model), messages: state.messages };
}

export function readState({ properties, model, messages }: StoredAction, codec: ValueCodec): ActionState {
  return {
    properties: properties.map(([name, text]) => [name, codec.decode(text)]),
    model: model === undefined ? undefined : (codec.decode(model) as object),
    messages,
  };
}

/** Makes this request's action look like the job's. */
export function showState({ properties, model, messages }: ActionState, invocation: Invocation): void {
  const action = invocation.action as Bag;
  const given = new Set(properties.map(([name]) => name));
  // What this request bound and the job's did not must not show.
  for (const name of invocation.runtime.plans.of(invocation.endpoint.type).fields.keys())
    if (!given.has(name) && Object.hasOwn(action, name)) action[name] = undefined;
  for (const [name, value] of properties) action[name] = value;
  if (model !== undefined) invocation.setModel(model);
  invocation.messages.addAll(messages);
}

export function storeError(error: unknown): StoredError {
  const type = isObject(error) ? classOf(error) : undefined;
  return {
    classes: type === undefined ? [] : lineage(type).map(({ name }) => name),
    message: messageOf(error),
    ...(error instanceof HttpException && {
      http: { status: error.getStatus(), response: error.getResponse() },
    }),
  };
}

/** An error of the closest class that is mapped, so that it leads to the same result as where it was thrown. */
export function readError(
  { classes, message, http }: StoredError,
  mappings: readonly ExceptionMappingDefinition[],
): Error {
  const error = http === undefined ? new Error(message) : new HttpException(http.response, http.status);
  const mapped = classes
    .map(
      (name) =>
        mappings.find(({ exception }) => exception.name === name)?.exception as Type<object> | undefined,
    )
    .find(Boolean);
  if (mapped !== undefined && !(error instanceof mapped))
    Object.setPrototypeOf(error, mapped.prototype as object);
  return error;
}
