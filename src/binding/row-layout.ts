import { andThen, inTurn, type MaybePromise } from '../support/maybe-promise.js';
import { SetterError } from './graph-writer.js';
import { arrangeKeyedRows } from './keyed-rows.js';
import { whenLoaded } from './lazy-relations.js';
import type { NameFilter } from './name-filter.js';
import type { Pass } from './pass.js';
import { isKeyedList, rowOf } from './targets.js';

/** Lets through the names of rows that can be reached without a setter, whose effects could not be taken back. */
export const onlyPlainRows: NameFilter = (_name, { hops }) => {
  const end = hops.findLastIndex(({ holder, shape }) => holder === 'list' || isKeyedList(shape));
  const isPlain = hops.slice(0, end + 1).every(({ field }) => !field?.accessor && !field?.lazy);
  return end !== -1 && isPlain ? undefined : 'it leads to no plain row';
};

function addRow(pass: Pass, name: string): void {
  const target = pass.accepted(name);
  if (typeof target === 'string') return;
  const { writer } = pass.assigner;
  const end = target.hops.findLastIndex(({ holder }) => holder === 'list');
  if (end === -1) return;
  const [hop, row] = [target.hops[end]!, rowOf(target, name)];
  try {
    const list = writer.holderOf(
      pass.objectOf(target),
      { ...target, hops: target.hops.slice(0, end + 1) },
      row,
    );
    if (list === undefined || (writer.read(list, hop, row) ?? null) !== null) return;
    writer.write(list, hop, row, hop.shape.kind === 'scalar' ? null : writer.create(hop.shape));
  } catch (error) {
    // A frozen object keeps the rows that it has.
    if (!(error instanceof SetterError)) throw error;
  }
}

/** Makes each list have the rows that the request names. New ones stay blank. */
export function layOutRows(pass: Pass): MaybePromise<void> {
  return andThen(arrangeKeyedRows(pass), () =>
    inTurn(pass.parameters.keys(), (name) => whenLoaded(() => addRow(pass, name))),
  );
}
