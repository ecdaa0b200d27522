import type { Endpoint } from '../../invocation/endpoint.js';
import { withoutIndexes } from '../../request/path.js';
import { remember } from '../../support/memo.js';
import type { KnownAction } from './known-action.js';
import { optionOf, type TagCall } from './tag-call.js';

/** The labels that are written out in each endpoint's views, since its errors are worded before a view runs. */
export class ViewLabels {
  /** Null for a field that has several. */
  readonly #byEndpoint = new Map<Endpoint, Map<string, string | null>>();

  note(call: TagCall, name: string, shownBy: readonly KnownAction[]): void {
    const label = optionOf(call, 'label');
    if (typeof label !== 'string' || label.trim() === '') return;
    const [field, text] = [
      withoutIndexes(name),
      label
        .trim()
        .replace(/[:：]$/, '')
        .trimEnd(),
    ];
    for (const { endpoint } of shownBy) {
      const labels = remember(this.#byEndpoint, endpoint, () => new Map());
      labels.set(field, labels.has(field) && labels.get(field) !== text ? null : text);
    }
  }

  find(endpoint: Endpoint, field: string): string | undefined {
    return this.#byEndpoint.get(endpoint)?.get(field) ?? undefined;
  }
}
