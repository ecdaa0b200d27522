import type { InjectOptions } from 'fastify';
import { describe, expect, it } from 'vitest';
import { ACTION_KINDS, URL, needsClass, start, type Kind, type Started, type Subject } from './subjects.js';

export interface Scenario {
  subject: Subject;
  observe(started: Started): Promise<unknown>;
}

/** The controller and every kind of action must give the same outcome, and it must be this one. */
export function parity(title: string, expected: unknown, make: () => Scenario) {
  const kinds: Kind[] = ACTION_KINDS.filter((kind) => kind !== 'class-less' || !needsClass(make().subject));
  describe(title, () => {
    it.each(['controller', ...kinds] as Kind[])('%s', async (kind) => {
      const { subject, observe } = make();
      expect(await observe(await start(kind, subject))).toEqual(expected);
    });
  });
}

type Request = string | InjectOptions;

const send = ({ app }: Started, request: Request) =>
  app.inject(typeof request === 'string' ? { url: request } : { url: URL, ...request });

async function inTurn<T>(requests: Request[], read: (request: Request) => Promise<T>) {
  const outcomes: T[] = [];
  for (const request of requests) outcomes.push(await read(request));
  return outcomes;
}

export const statuses =
  (...requests: Request[]) =>
  (started: Started) =>
    inTurn(requests, async (request) => (await send(started, request)).statusCode);

export const bodies =
  (...requests: Request[]) =>
  (started: Started) =>
    inTurn(requests, async (request) => (await send(started, request)).json());

export const fastifyOf = (app: Started['app']) => app.getHttpAdapter().getInstance();

export const refuse = (_request: unknown, response: { writeHead(status: number): { end(): void } }) =>
  response.writeHead(401).end();

export const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
