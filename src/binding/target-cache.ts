import { remember } from '../support/memo.js';
import { detached } from '../support/text.js';
import type { Bean } from './shapes.js';
import { ANY_ROW, NOT_BINDABLE, findTarget, isDigit, type Refusal, type Target } from './targets.js';

const MOST_CACHED = 32_768;
const MOST_DIGITS = 9;
/** What comes before and after a name's first index, if that is written in the plain way. */
const AROUND_ROW = new RegExp(`^([^[]*\\[)(?:0|[1-9]\\d{0,${MOST_DIGITS - 1}})(\\].*)$`, 's');

/** A name, or with a tail, the same name in every row. */
interface Entry {
  readonly head: string;
  readonly tail: string | undefined;
  readonly target: Target;
  /** What was asked for after this, the last time. */
  next: Entry | undefined;
}

function covers({ head, tail }: Entry, name: string): boolean {
  if (tail === undefined) return name === head;
  const end = name.length - tail.length;
  const digits = end - head.length;
  if (digits < 1 || digits > MOST_DIGITS || (digits > 1 && name[head.length] === '0')) return false;
  for (let at = head.length; at < end; at++) if (!isDigit(name.charCodeAt(at))) return false;
  return name.endsWith(tail) && name.startsWith(head);
}

/** The target with its first index left open, unless what stands there is no index. */
function forAnyRow(target: Target, head: string): Target | undefined {
  const place = head.split('.').length;
  const hop = target.hops[place]!;
  if (typeof hop.key !== 'number') return undefined;
  const hops = target.hops.with(place, { ...hop, key: ANY_ROW });
  const indexes = hops.map(({ key }) => (typeof key === 'number' ? key : -1));
  return { ...target, hops, highestIndex: Math.max(...indexes), rowAt: head.length };
}

/**
 * Remembers accepted names. All rows of a table share their entries, so its size does not matter.
 * Requests choose the names, so the whole cache is dropped when it is full.
 */
export class TargetCache {
  readonly #byBean = new Map<Bean, Map<string, Entry>>();
  #size = 0;
  #latest: Entry | undefined;

  find(root: Bean, name: string): Target | Refusal {
    if (root.fields.size === 0) return NOT_BINDABLE;
    // A form sends its names in the same order each time, which spares most searches.
    const guess = this.#latest?.next;
    if (guess === undefined || guess.target.root !== root || !covers(guess, name))
      return this.#search(root, name);
    this.#latest = guess;
    return guess.target;
  }

  #search(root: Bean, name: string): Target | Refusal {
    const [, head = name, tail] = (name.includes('[') && AROUND_ROW.exec(name)) || [];
    const key = tail === undefined ? name : `${head}0${tail}`;
    let entry = this.#byBean.get(root)?.get(key);
    if (entry === undefined) {
      const found = findTarget(root, name);
      if (
        typeof found === 'string' ||
        found.hops.some((hop) => hop.holder === 'map' || hop.holder === 'lookup')
      )
        return found;
      const target = tail === undefined ? found : forAnyRow(found, head);
      if (target === undefined) return found;
      entry = { head: detached(head), tail: tail && detached(tail), target, next: undefined };
      this.#keep(detached(key), entry);
    }
    if (this.#latest !== undefined) this.#latest.next = entry;
    this.#latest = entry;
    return entry.target;
  }

  #keep(key: string, entry: Entry): void {
    if (++this.#size > MOST_CACHED) {
      this.#byBean.clear();
      this.#latest = undefined;
      this.#size = 1;
    }
    remember(this.#byBean, entry.target.root, () => new Map()).set(key, entry);
  }
}
