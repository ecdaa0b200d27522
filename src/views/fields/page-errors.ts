import type { Messages } from '../../action/messages.js';
import { pathIdentity } from '../../request/path.js';
import { remember } from '../../support/memo.js';
import type { Property } from './property.js';

interface Entry {
  /** As the errors were reported. */
  readonly names: string[];
  readonly messages: string[];
}

const NONE: readonly string[] = Object.freeze([]);
const ITEM = /\0\d+$/;

/** The field errors by path, for every spelling of a name. */
export class PageErrors {
  readonly #own = new Map<string, Entry>();
  /** A list's own errors, and those of its items. */
  readonly #withItems = new Map<string, Entry>();

  constructor(messages: Messages) {
    if (!messages.hasFieldErrors()) return;
    for (const [name, texts] of Object.entries(messages.fieldErrors)) {
      const path = pathIdentity(name);
      add(this.#own, path, name, texts);
      add(this.#withItems, path.replace(ITEM, ''), name, texts);
    }
    for (const entry of this.#withItems.values())
      if (entry.names.length > 1) entry.messages.splice(0, Infinity, ...new Set(entry.messages));
  }

  /** A control for a whole list shows the errors of its items too, since they have no box of their own. */
  at(name: string, property?: Property): readonly string[] {
    return this.#own.size === 0 ? NONE : (this.#entry(name, property)?.messages ?? NONE);
  }

  namesAt(name: string, property: Property): readonly string[] {
    return this.#entry(name, property)?.names ?? NONE;
  }

  #entry(name: string, property: Property | undefined): Entry | undefined {
    const isList = property === undefined || property.scalar !== property.shape;
    const path = pathIdentity(name);
    return (isList ? this.#withItems.get(path) : undefined) ?? this.#own.get(path);
  }
}

function add(entries: Map<string, Entry>, path: string, name: string, texts: readonly string[]): void {
  const entry = remember(entries, path, () => ({ names: [], messages: [] }));
  entry.names.push(name);
  for (const text of texts) entry.messages.push(text);
}
