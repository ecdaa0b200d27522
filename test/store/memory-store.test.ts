import { Logger } from '@nestjs/common';
import { expect, it, onTestFinished, vi } from 'vitest';
import type { ActionStore } from '../../src/store/action-store.js';
import { memoryStore } from '../../src/store/memory-store.js';
import { FLASH_KEY, LOCALE_KEY } from '../../src/store/session-keys.js';

Logger.overrideLogger(false);

const IDLE = 60_000;
const POLICY = { lifetimeMs: 10 * IDLE, perSession: 8 };

function start(store: ActionStore, id: string, keys: string[], regenerated = false) {
  store.writeSession(
    id,
    { create: true, regenerated, set: new Map(keys.map((key) => [key, '1'])), remove: [] },
    IDLE,
  );
}

const VISITS: Record<string, (store: ActionStore, id: string) => unknown> = {
  'fetches a form': (store, id) => (start(store, id, []), store.addTokens(id, ['t'], POLICY)),
  'gets a locale and a message': (store, id) => (
    start(store, id, [LOCALE_KEY, FLASH_KEY]),
    store.readSession(id, IDLE)
  ),
  'posts under replay'(store, id) {
    start(store, id, []);
    store.addTokens(id, ['t'], POLICY);
    store.takeToken(id, 't', true, POLICY);
    store.keepReply(id, 't', 'x'.repeat(5000), POLICY);
  },
  'is given a value': (store, id) => start(store, id, ['returnTo']),
  'fills a cart and comes back': (store, id) => (start(store, id, ['cart']), store.readSession(id, IDLE)),
};

it.each(Object.keys(VISITS))(
  'a crowd that %s signs nobody out, and leaves room for the next visitor',
  (visit) => {
    for (const options of [{ maxSessions: 16 }, { maxBytes: 100_000 }]) {
      const store = memoryStore(options);
      const users = Array.from({ length: 16 }, (_, index) => `user${index}`);
      for (const id of users) start(store, id, ['user'], true);
      for (let count = 0; count < 500; count++) VISITS[visit]!(store, `visitor${count}`);
      expect(users.filter((id) => store.readSession(id, IDLE) === undefined)).toEqual([]);
      expect(['visitor0', 'visitor499'].map((id) => store.readSession(id, IDLE) !== undefined)).toEqual([
        false,
        true,
      ]);
    }
  },
);

it('a login without regenerate() outlasts visitors who never come back', () => {
  const store = memoryStore({ maxSessions: 8 });
  start(store, 'user', ['user']);
  for (let count = 0; count < 50; count++) VISITS['fetches a form']!(store, `guest${count}`);
  expect(store.readSession('user', IDLE)).toBeDefined();
  for (let count = 0; count < 50; count++) VISITS['is given a value']!(store, `crawler${count}`);
  expect(store.readSession('user', IDLE)).toBeDefined();
});

it('signed-in sessions are bounded too, and give their room back when they expire', () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const store = memoryStore({ maxSessions: 16 });
  const live = (prefix: string) =>
    Array.from({ length: 40 }, (_, index) => store.readSession(prefix + index, IDLE)).filter(Boolean).length;
  for (let count = 0; count < 40; count++) start(store, `user${count}`, ['user'], true);
  expect(live('user')).toBe(16);
  vi.advanceTimersByTime(IDLE + 1);
  for (let count = 0; count < 40; count++) start(store, `guest${count}`, []);
  expect(live('guest')).toBe(16);
});

it('a write that is too large changes nothing', () => {
  const store = memoryStore({ maxBytes: 2000 });
  start(store, 'id', ['user']);
  const changes = { create: false, set: new Map([['large', 'x'.repeat(2000)]]), remove: ['user'] };
  expect(() => store.writeSession('id', changes, IDLE)).toThrow('maxBytes');
  expect(store.readSession('id', IDLE)).toEqual(new Map([['user', '1']]));
});
