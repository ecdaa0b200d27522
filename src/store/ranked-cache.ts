import { LRUCache } from 'lru-cache';

export interface Ranked {
  /** From 0, which is dropped first. */
  rank: number;
  bytes: number;
  /** When nothing in it is of use any more. */
  expires: number;
}

export interface Budget {
  readonly entries: number;
  readonly bytes: number;
}

/** The share of the budget that each rank may use though higher ones have taken it all. */
const RESERVE = 1 / 8;

class Shelf<T extends Ranked> {
  // Only the order is the cache's job. Its own bound could not depend on the other shelves.
  readonly entries = new LRUCache<string, T>({ maxSize: Number.MAX_SAFE_INTEGER, sizeCalculation: () => 1 });
  bytes = 0;

  dropOldest(): T {
    const entry = this.entries.pop()!;
    this.bytes -= entry.bytes;
    return entry;
  }

  get oldest(): T | undefined {
    return this.entries.rvalues().next().value as T | undefined;
  }
}

/** A bounded cache in which an entry never pushes out one of a higher rank. Within a rank, the least recently used goes. */
export class RankedCache<T extends Ranked> {
  /** The highest rank first. */
  readonly #shelves: readonly Shelf<T>[];

  constructor(
    ranks: number,
    private readonly budget: Budget,
    private readonly onEviction: (entry: T) => void,
  ) {
    this.#shelves = Array.from({ length: ranks }, () => new Shelf<T>());
  }

  get(key: string): T | undefined {
    for (const { entries } of this.#shelves) {
      const entry = entries.get(key);
      if (entry !== undefined) return entry;
    }
    return undefined;
  }

  /** Adds the entry that `get` gave for this key, or a new one, with the rank and the size that it has now. */
  put(key: string, entry: T, rank: number, bytes: number): void {
    if (entry.rank !== rank) this.delete(key, entry);
    const shelf = this.#shelfOf(rank);
    shelf.bytes += bytes - (shelf.entries.has(key) ? entry.bytes : 0);
    entry.rank = rank;
    entry.bytes = bytes;
    shelf.entries.set(key, entry);
    if (this.#isFull()) this.#makeRoom();
  }

  delete(key: string, entry: T): void {
    const shelf = this.#shelfOf(entry.rank);
    if (shelf.entries.delete(key)) shelf.bytes -= entry.bytes;
  }

  #shelfOf(rank: number): Shelf<T> {
    return this.#shelves[this.#shelves.length - 1 - rank]!;
  }

  #isFull(): boolean {
    let { entries, bytes } = this.budget;
    for (const shelf of this.#shelves) {
      entries -= shelf.entries.size;
      bytes -= shelf.bytes;
    }
    return entries < 0 || bytes < 0;
  }

  #makeRoom(): void {
    const { budget } = this;
    const now = Date.now();
    let { entries, bytes } = budget;
    for (const shelf of this.#shelves) {
      while ((shelf.oldest?.expires ?? Infinity) <= now) shelf.dropOldest();
      const mostEntries = Math.max(entries, budget.entries * RESERVE);
      const mostBytes = Math.max(bytes, budget.bytes * RESERVE);
      while (shelf.entries.size > 1 && (shelf.entries.size > mostEntries || shelf.bytes > mostBytes))
        this.onEviction(shelf.dropOldest());
      entries -= shelf.entries.size;
      bytes -= shelf.bytes;
    }
  }
}
