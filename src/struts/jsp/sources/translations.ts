import type { TemplateRun } from '../../../views/rendering.js';
import type { ViewContext } from '../../../views/view-engine.js';
import type { PageProblem } from '../translation/tag-library.js';
import { etaNameOf } from './web-paths.js';
import { WebRoot } from './web-root.js';

/** The Eta of a running application's JSPs. All are translated at start-up, to report their problems then. */
export class Translations {
  readonly problems = new Map<string, readonly PageProblem[]>();
  /** Until the engine has compiled them. */
  readonly #waiting = new Map<string, string>();
  #root: WebRoot;

  constructor(private readonly folder: string) {
    this.#root = WebRoot.at(folder);
    const { files } = this;
    for (const file of this.#root.jspFiles.filter((each) => !files.has(etaNameOf(each, files)))) {
      const { eta, problems } = this.#root.translate(file);
      this.#waiting.set(file, eta);
      const missing = this.#root.missingIncludes(file).map(({ line, path }): PageProblem => ({
        line,
        kind: 'syntax',
        message: `It includes ${path}, which is not in the web root.`,
      }));
      this.problems.set(file, [...problems, ...missing]);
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
}
