import type { ActionInvocation } from '../action/action-invocation.js';
import type { SafeHtml } from '../action/html.js';
import type { Tags } from './tags/tags.js';

/**
 * A template under `views.root`. It is the same object for as long as the file cannot have changed, so
 * an engine that keeps what it compiled in a `WeakMap` reloads in development.
 */
export interface ViewFile {
  /** From the root, with slashes and the extension: `posts/show.eta`. */
  readonly name: string;
  readonly path: string;
  /** The text, decoded as `views.encoding` says. */
  read(): string;
}

/** What a template is rendered with. `Data` is for typed views: name the action's class there. */
export interface ViewContext<Data extends object = Record<string, unknown>> {
  readonly file: ViewFile;
  /** `locals`, then the value stack, then `reply.locals` and `request.user`. */
  readonly it: Data;
  readonly s: Tags;
  /** What `include()` or `layout()` was given. */
  readonly locals: Readonly<Record<string, unknown>>;
  readonly invocation: ActionInvocation;
  /** The client wants the page without its layout. Asking adds the deciding headers to `Vary`. */
  readonly fragment: boolean;
  /** Renders a template of any engine, found beside this one or else from the root. */
  include(name: string, locals?: object): string | Promise<string>;
}

/**
 * Renders the templates that have one extension. What it returns is sent as it is, so it must escape.
 *
 * @example
 * const markdown: ViewEngine = { render: ({ file }) => marked(file.read()) };
 * ActionModule.forRoot({ views: { engines: { '.md': markdown } } });
 */
export interface ViewEngine {
  /** Runs at start-up for each template that a result names. An error stops start-up. */
  prepare?(file: ViewFile): void | Promise<void>;
  render(context: ViewContext): string | SafeHtml | Promise<string | SafeHtml>;
  /** @internal The code that a file was translated to, where the quoted expressions stand. */
  translationOf?(file: ViewFile): string | undefined;
}
