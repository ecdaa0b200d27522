import { randomFillSync } from 'node:crypto';

// One call to the generator serves many ids, as in Node's own randomUUID().
const pool = Buffer.allocUnsafeSlow(6144);
let used = pool.length;

/** An unguessable id in base64url. */
export function randomId(bytes: number): string {
  if (used + bytes > pool.length) {
    randomFillSync(pool);
    used = 0;
  }
  used += bytes;
  return pool.toString('base64url', used - bytes, used);
}

const NONCE_LENGTH = 24;
let nonces = '';
let nextNonce = 0;

/** Cheaper than `randomId`, being a slice of a longer text; so not for anything that is kept. */
export function randomNonce(): string {
  if (nextNonce + NONCE_LENGTH > nonces.length) [nonces, nextNonce] = [randomId(pool.length), 0];
  nextNonce += NONCE_LENGTH;
  return nonces.slice(nextNonce - NONCE_LENGTH, nextNonce);
}
