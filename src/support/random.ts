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
