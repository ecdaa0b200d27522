import { pagesInEta } from './folders.js';
import { WORK, type Work } from './work.js';

/** A file in `servers` with its flags, and what it is asked. */
export interface Side {
  readonly server: string;
  readonly flags: readonly string[];
  readonly work: Work;
  /** Makes the files that it serves. */
  readonly folder?: () => string;
}

export interface Comparison {
  /** For the command line. */
  readonly id: string;
  readonly name: string;
  readonly target: string;
  readonly onRedis?: boolean;
  readonly sides: readonly [ours: Side, theirs: Side];
}

function side(command: string, work: Work): Side {
  const [server, ...flags] = command.split(' ');
  return { server: server!, flags, work };
}

const versus = (work: Work, ours: string, theirs: string) => [side(ours, work), side(theirs, work)] as const;

const signedIn = versus(WORK.signedIn, 'signed-in-actions', 'signed-in-nest');

function againstAlike(id: string, name: string, work: Work, ours: string, theirs: string): Comparison {
  const sides = versus(work, ours, `${theirs} --alike`);
  return { id: `${id}-alike`, name: `${name} ÷ Nest that sends alike`, target: '', sides };
}

function againstUnheld(id: string, name: string, work: Work, command: string, target = '≥ 1.1'): Comparison {
  const sides = versus(work, command, `${command} --unheld`);
  return { id: `${id}-held`, name: `${name}, replies held ÷ not`, target, sides };
}

const [SLOW, NO_WORSE] = ['signed-in-actions --slow', 'p99 no worse'];

const versusEta = (work: Work) =>
  [side('pages', work), { ...side('pages --eta', work), folder: pagesInEta }] as const;

export const COMPARISONS: readonly Comparison[] = [
  {
    id: 'form',
    name: 'Form of 8 tags ÷ by hand',
    target: '≥ 1.0',
    sides: versus(WORK.form, 'actions', 'nest'),
  },
  {
    id: 'table',
    name: 'Table of 400 tags ÷ by hand',
    target: '≥ 0.8',
    sides: versus(WORK.table, 'actions', 'nest'),
  },
  {
    id: 'post',
    name: 'Small valid post ÷ plain Nest',
    target: '≥ 2.0',
    sides: versus(WORK.post, 'actions', 'nest'),
  },
  { id: 'signed-in', name: 'Signed in, in memory ÷ plain Nest', target: '≥ 2.0', sides: signedIn },
  { id: 'redis', name: 'Signed in, on Redis ÷ plain Nest', target: '≥ 2.0', sides: signedIn, onRedis: true },
  { id: 'jsp-form', name: 'Form as JSP ÷ in Eta', target: '≥ 0.8', sides: versusEta(WORK.jspForm) },
  { id: 'jsp-table', name: 'Table as JSP ÷ in Eta', target: '≥ 0.8', sides: versusEta(WORK.jspTable) },
  {
    id: 'rows',
    name: 'Post of 100 rows ÷ plain Nest',
    target: '≥ 3.0',
    sides: versus(WORK.rows100, 'actions', 'nest'),
  },
  {
    id: 'more-rows',
    name: 'Post of 100 rows ÷ 1,000 rows',
    target: '≤ 12',
    sides: [side('actions', WORK.rows100), side('actions', WORK.rows1000)],
  },
  {
    id: 'actions',
    name: 'With 1,000 more actions ÷ without',
    target: '≥ 0.90',
    sides: versus(WORK.post, 'actions --large', 'actions'),
  },
  {
    id: 'host',
    name: 'Host route with the module ÷ without',
    target: '≥ 0.95',
    sides: versus(WORK.host, 'actions', 'actions --without'),
  },
  againstAlike('form', 'Form', WORK.form, 'actions', 'nest'),
  againstAlike('table', 'Table', WORK.table, 'actions', 'nest'),
  againstAlike('post', 'Small post', WORK.post, 'actions', 'nest'),
  againstAlike('signed-in', 'Signed in', WORK.signedIn, 'signed-in-actions', 'signed-in-nest'),
  againstUnheld('form', 'Form', WORK.form, 'actions'),
  againstUnheld('post', 'Small post', WORK.post, 'actions'),
  againstUnheld('signed-in', 'Signed in', WORK.signedIn, 'signed-in-actions'),
  againstUnheld('slow', 'With slow requests', WORK.signedIn, SLOW, NO_WORSE),
  againstUnheld('half', 'With slow requests at half load', { ...WORK.signedIn, pauseMs: 15 }, SLOW, NO_WORSE),
];
