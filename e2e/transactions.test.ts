import { Inject, Injectable, Module } from '@nestjs/common';
import { IsNotEmpty } from 'class-validator';
import {
  ActionSupport,
  Bindable,
  SUCCESS,
  TransactionInterceptor,
  redirect,
  type ActionContext,
  type ActionInvocation,
} from 'nestjs-actions';
import { DataSource, EntitySchema, QueryFailedError, type EntityManager } from 'typeorm';
import { describe, expect, it, onTestFinished } from 'vitest';
import { serve } from './support/app.js';

const Note = new EntitySchema<{ id: number; text: string; parent: object }>({
  name: 'Note',
  columns: { id: { type: Number, primary: true, generated: true }, text: { type: String } },
  relations: { parent: { type: 'many-to-one', target: 'Note', deferrable: 'INITIALLY DEFERRED' } },
});

class SoldOut extends Error {}

@Injectable()
class Transaction extends TransactionInterceptor {
  constructor(@Inject(DataSource) private readonly db: DataSource) {
    super();
  }

  protected transaction(work: () => Promise<void>, { context }: ActionInvocation) {
    return this.db.transaction((manager) => {
      context.request.set('db', manager);
      return work();
    });
  }
}

class Save extends ActionSupport {
  @Bindable() @IsNotEmpty() outcome: string = '';

  prepare({ request }: ActionContext) {
    return request.get<EntityManager>('db')!.insert(Note, { text: 'prepared' });
  }

  override async execute({ request }: ActionContext) {
    const parent = this.outcome === 'orphan' ? { id: 999 } : undefined;
    await request.get<EntityManager>('db')!.insert(Note, { text: 'saved', parent });
    this.addActionMessage('Saved.');
    if (this.outcome === 'mapped') throw new SoldOut();
    if (this.outcome === 'unmapped') throw new Error('Broken.');
    return this.outcome === 'orphan' ? SUCCESS : this.outcome;
  }
}

async function shop(interceptors) {
  const db = await new DataSource({ type: 'sqljs', entities: [Note], synchronize: true }).initialize();
  onTestFinished(() => db.destroy());
  @Module({ providers: [{ provide: DataSource, useValue: db }], exports: [DataSource] })
  class Database {}
  const served = await serve(
    [
      {
        name: 'save',
        class: Save,
        interceptors,
        results: { success: redirect('/'), 'error, soldOut, refused': 'ok' },
        exceptionMappings: [
          { exception: SoldOut, result: 'soldOut' },
          { exception: QueryFailedError, result: 'refused' },
        ],
      },
    ],
    { strict: true, imports: [Database] },
  );
  const save = (outcome: string, token = true) => served.tester.run('/save', { form: { outcome }, token });
  return { ...served, save, rows: () => db.manager.count(Note) };
}

describe.each([
  ['before the default stack', [Transaction, 'defaultStack']],
  [
    'inside the exception mappings',
    ['exception', Transaction, 'prepare', 'params', 'validation', 'workflow'],
  ],
])('a transaction %s', (_, interceptors) => {
  it('commits only what succeeded', async () => {
    const { save, rows } = await shop(interceptors);
    const outcomes: unknown[] = [];
    for (const outcome of ['', 'input', 'error', 'mapped', 'unmapped', 'success']) {
      const { result, response } = await save(outcome);
      outcomes.push([result, response.status, await rows()]);
    }
    expect(outcomes).toEqual([
      ['input', 422, 0],
      ['input', 422, 0],
      ['error', 200, 0],
      ['soldOut', 200, 0],
      [undefined, 500, 0],
      ['success', 302, 2],
    ]);
    expect([(await save('success', false)).result, await rows()]).toEqual(['invalid.token', 2]);
  });

  it('maps a commit that fails, and takes back the message of success', async () => {
    const { save, rows } = await shop(interceptors);
    const { result, actionMessages } = await save('orphan');
    expect([result, actionMessages, await rows()]).toEqual(['refused', [], 0]);
  });
});

it('commits() can keep the work of a result', async () => {
  class KeepErrors extends Transaction {
    protected override commits() {
      return true;
    }
  }
  const { save, rows } = await shop([KeepErrors, 'defaultStack']);
  for (const outcome of ['error', 'mapped', '']) await save(outcome);
  expect(await rows()).toBe(2);
});

it('a transaction that does not wait for its work is an error', async () => {
  class Careless extends TransactionInterceptor {
    protected async transaction(work: () => Promise<void>) {
      void work();
    }
  }
  const { save, logs } = await shop([Careless, 'defaultStack']);
  expect((await save('success')).response.status).toBe(500);
  expect(logs.join()).toContain('Careless.transaction() must return a promise that waits for work()');
});
