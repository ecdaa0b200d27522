import type { TemplateRun } from '../../../views/rendering.js';
import type { ViewContext } from '../../../views/view-engine.js';
import type { PageProblem } from '../translation/tag-library.js';
import { etaNameOf } from './web-paths.js';
import { WebRoot } from './web-root.js';

/** Start-up checks this many bytes of pages, which is all of most applications, and so stays quick for any. */
const CHECKED_BYTES = 500_000;

/** The Eta of a running application's JSPs. */
export class Translations {
  /** Of the files that were checked at start-up. */
  readonly problems = new Map<string, readonly PageProblem[]>();
  /** The files that are translated only when they are first used. */
  readonly unchecked: string[] = [];
  /** Until the engine has compiled them. */
  readonly #waiting = new Map<string, string>();
  #root: WebRoot;

  constructor(private readonly folder: string) {
    this.#root = WebRoot.at(folder);
    const { files } = this;
    let bytes = 0;
    for (const file of this.#root.jspFiles.filter((each) => !files.has(etaNameOf(each, files)))) {
      if (bytes > CHECKED_BYTES) this.unchecked.push(file);
      else bytes += this.#check(file).length;
    }
  }

  get files(): ReadonlySet<string> {
    return this.#root.source.files;
  }

  /** In development, the views' folder lists its files anew for each request. */
  refreshFor(context: ViewContext): void {
    const { invocation, rendering } = context as TemplateRun;
    if (!invocation.runtime.devMode || rendering.folder.files === this.files) return;
    this.#root = WebRoot.at(this.folder, rendering.folder.files);
    this.#waiting.clear();
  }

  etaOf(file: string): string {
    const eta = this.#waiting.get(file) ?? this.#root.translate(file).eta;
    this.#waiting.delete(file);
    return eta;
  }

  #check(file: string): string {
    const { eta, problems } = this.#root.translate(file);
    const missing = this.#root.missingIncludes(file);
    this.problems.set(file, [...problems, ...missing]);
    this.#waiting.set(file, eta);
    return eta;
  }
}
