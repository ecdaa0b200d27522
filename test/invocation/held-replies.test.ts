import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { HeldReplies } from '../../src/invocation/held-replies.js';

function server() {
  let now = 0;
  const replies = new HeldReplies(() => now);
  const events: string[] = [];
  const spend = (work: number) => void (now += work);
  async function answer(name: string, work: number, writing = 0) {
    spend(work);
    events.push(`run ${name}`);
    const held = replies.hold(name);
    if (held !== undefined) await held;
    spend(writing);
    events.push(`send ${name}`);
  }
  return { replies, events, answer, spend };
}

it('requests that arrive together all run before their replies leave, in order', async () => {
  const { events, answer } = server();
  await Promise.all([answer('a', 1), answer('b', 1)]);
  expect(events).toEqual(['run a', 'run b', 'send a', 'send b']);
});

it('a slow request frees the held replies at once, and is not held itself', async () => {
  const { events, answer } = server();
  void answer('a', 1);
  void answer('slow', 20);
  await Promise.resolve();
  expect(events.toSorted()).toEqual(['run a', 'run slow', 'send a', 'send slow']);
});

it('nothing is held for ten times the length of a stall, whoever caused it', async () => {
  const { replies, answer, spend } = server();
  await answer('a', 1);
  await nextTurn();
  spend(20);
  const isHeld = Array.from({ length: 42 }, () => {
    const held = replies.hold('') !== undefined;
    spend(5);
    return held;
  });
  expect(isHeld.indexOf(true)).toBe(40);
});

it('writing many replies is no stall', async () => {
  const { replies, answer } = server();
  await Promise.all(Array.from({ length: 50 }, (_, index) => answer(`${index}`, 1, 1)));
  await nextTurn();
  expect(replies.hold('')).toBeInstanceOf(Promise);
});

it.each([
  ['a stream', Readable.from([])],
  ['a large page', 'x'.repeat(70_000)],
])('%s is never held', (_, body) => {
  expect(server().replies.hold(body)).toBeUndefined();
});
