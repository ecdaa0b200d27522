import { createHash } from 'node:crypto';

// A script gets the keys of one session in this order, as far as the last that it uses.
const KEY_KINDS = ['session', 'tokens', 'claims', 'replies'] as const;

export interface Script {
  readonly source: string;
  readonly sha1: string;
  readonly keyKinds: readonly string[];
}

function script(lastKey: (typeof KEY_KINDS)[number], source: string): Script {
  const keyKinds = KEY_KINDS.slice(0, KEY_KINDS.indexOf(lastKey) + 1);
  return { source, sha1: createHash('sha1').update(source).digest('hex'), keyKinds };
}

const PRELUDE = `
local session, tokens, claims, replies = KEYS[1], KEYS[2], KEYS[3], KEYS[4]
local function now()
  local time = redis.call('TIME')
  return time[1] * 1000000 + time[2]
end
local function score(micros) return string.format('%.0f', micros) end
local function trim(set, most)
  local dropped = math.max(redis.call('ZCOUNT', set, '-inf', score(now())), redis.call('ZCARD', set) - most)
  if dropped <= 0 then return {} end
  local members = redis.call('ZRANGE', set, 0, dropped - 1)
  redis.call('ZREMRANGEBYRANK', set, 0, dropped - 1)
  return members
end
local function live(set, token) return tonumber(redis.call('ZSCORE', set, token) or 0) > now() end
local function add(lifetime, most, from)
  local expires = now() + lifetime * 1000
  for i = from, #ARGV do redis.call('ZADD', tokens, score(expires + i), ARGV[i]) end
  trim(tokens, tonumber(most))
  return redis.call('PEXPIRE', tokens, lifetime)
end
`;

/** Arguments: idle time. */
export const READ_SESSION = script(
  'session',
  `
redis.call('PEXPIRE', KEYS[1], ARGV[1])
return redis.call('HGETALL', KEYS[1])`,
);

/**
 * Arguments: idle time, lifetime, most per session, the token to take or nothing, then tokens to add.
 * Gives the session's fields, and last whether the token was taken.
 */
export const OPEN_SESSION = script(
  'tokens',
  `${PRELUDE}
if redis.call('PEXPIRE', session, ARGV[1]) == 0 then return {} end
local answer = redis.call('HGETALL', session)
answer[#answer + 1] = ARGV[4] ~= '' and live(tokens, ARGV[4]) and redis.call('ZREM', tokens, ARGV[4]) or 0
if ARGV[5] then add(ARGV[2], ARGV[3], 5) end
return answer`,
);

/** Arguments: idle time, create, how many fields to remove, those fields, then fields and values. */
export const WRITE_SESSION = script(
  'session',
  `
if ARGV[2] == '1' then redis.call('HSET', KEYS[1], 'live', '1')
elseif redis.call('EXISTS', KEYS[1]) == 0 then return 0 end
local removed = tonumber(ARGV[3])
for i = 4, 3 + removed do redis.call('HDEL', KEYS[1], ARGV[i]) end
for i = 4 + removed, #ARGV, 2 do redis.call('HSET', KEYS[1], ARGV[i], ARGV[i + 1]) end
return redis.call('PEXPIRE', KEYS[1], ARGV[1])`,
);

export const DESTROY_SESSION = script('tokens', `return redis.call('DEL', KEYS[1], KEYS[2])`);

/** Arguments: lifetime, most per session, then the tokens. */
export const ADD_TOKENS = script('tokens', `${PRELUDE}return add(ARGV[1], ARGV[2], 3)`);

/** Arguments: lifetime, most per session, token, claim. */
export const TAKE_TOKEN = script(
  'replies',
  `${PRELUDE}
local token, claim = ARGV[3], ARGV[4] == '1'
if live(tokens, token) then
  redis.call('ZREM', tokens, token)
  if claim then
    redis.call('HDEL', replies, token)
    redis.call('ZADD', claims, score(now() + ARGV[1] * 1000), token)
    for _, dropped in ipairs(trim(claims, tonumber(ARGV[2]))) do redis.call('HDEL', replies, dropped) end
    redis.call('PEXPIRE', claims, ARGV[1])
  end
  return { 'taken' }
end
if not claim or not live(claims, token) then return { 'unknown' } end
local reply = redis.call('HGET', replies, token)
if reply then return { 'replied', reply } end
return { 'pending' }`,
);

/** Arguments: lifetime, token, and the reply if there is one. */
export const KEEP_REPLY = script(
  'replies',
  `${PRELUDE}
if not live(claims, ARGV[2]) then return 0 end
if not ARGV[3] then return redis.call('ZREM', claims, ARGV[2]) end
redis.call('HSET', replies, ARGV[2], ARGV[3])
return redis.call('PEXPIRE', replies, ARGV[1])`,
);
