import { WORK, type Work } from './work.js';

/** A file in `servers`, its variant, and what it is asked. */
export interface Side {
  readonly server: string;
  readonly variant?: string;
  readonly work: Work;
}

export interface Comparison {
  readonly name: string;
  readonly target?: string;
  readonly sides: readonly [ours: Side, theirs: Side];
}

function side(spelling: string, work: Work): Side {
  const [server, variant] = spelling.split(' ');
  return { server: server!, variant, work };
}

const versus = (work: Work, ours: string, theirs: string) => [side(ours, work), side(theirs, work)] as const;

export const COMPARISONS: readonly Comparison[] = [
  { name: 'Valid post ÷ plain Nest', target: '≥ 2.0', sides: versus(WORK.valid, 'actions', 'nest') },
  { name: 'Valid post ÷ bare Fastify', target: '≥ 0.6', sides: versus(WORK.valid, 'actions', 'fastify') },
  { name: 'Invalid post ÷ plain Nest', target: '≥ 1.5', sides: versus(WORK.invalid, 'actions', 'nest') },
  {
    name: 'Token, post, redirect ÷ plain Nest',
    target: '≥ 1.5',
    sides: versus(WORK.token, 'actions', 'nest session'),
  },
  { name: '100 rows ÷ plain Nest', target: '≥ 3.0', sides: versus(WORK.rows100, 'actions', 'nest') },
  {
    name: '100 rows ÷ 1,000 rows',
    target: '≤ 12',
    sides: [side('actions', WORK.rows100), side('actions', WORK.rows1000)],
  },
  {
    name: 'With 1,000 more actions ÷ without',
    target: '≥ 0.90',
    sides: versus(WORK.valid, 'actions large', 'actions'),
  },
  {
    name: 'Host route with the module ÷ without',
    target: '≥ 0.95',
    sides: versus(WORK.host, 'actions', 'actions without'),
  },
  { name: 'Valid post ÷ Nest that holds its replies', sides: versus(WORK.valid, 'actions', 'nest holding') },
  {
    name: 'Valid post ÷ Fastify that holds its replies',
    sides: versus(WORK.valid, 'actions', 'fastify holding'),
  },
  {
    name: 'Valid post, one connection ÷ plain Nest',
    sides: versus({ ...WORK.valid, connections: 1 }, 'actions', 'nest'),
  },
  {
    name: 'Valid post behind a guard ÷ plain Nest',
    sides: versus(WORK.valid, 'actions guarded', 'nest guarded'),
  },
];
