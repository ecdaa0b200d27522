import type { ProblemKind } from '../jsp/translation/tag-library.js';
import type { Position } from '../report.js';

/** The sections of the checklist, in its order. */
export const TOPICS = {
  blocker: 'Mistakes that stop start-up',
  unread: 'Files that were not read for certain',
  guard: 'Filters, roles and interceptors',
  hook: 'Constructors, prepare, validate and other hooks',
  action: "Actions' methods",
  plugin: 'Validators, converters and result types',
  model: "Models' methods",
  service: "Services' methods",
  note: 'Notes in the code',
  page: 'Places in pages',
  configuration: 'Configuration that is passed over',
  setter: 'Setters that no request can reach now',
} as const;

export type Topic = keyof typeof TOPICS;

/** Each item of these has one mark in the code, which goes when the work is done. */
export const IN_CODE: readonly Topic[] = ['guard', 'hook', 'action', 'plugin', 'model', 'service', 'note'];

/** Starts a note in the code. Java's own comments are full of plain TODOs. */
export const NOTE_MARK = 'TODO(port):';

/** Something that is left to do by hand. Its place is in the Struts project. */
export interface Todo extends Position {
  readonly topic: Topic;
  readonly kind: ProblemKind | 'method';
  readonly message: string;
  /** The file of the new project in which to do it. */
  readonly target?: string;
}
