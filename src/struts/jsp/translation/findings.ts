import type { Place } from '../syntax/syntax-tree.js';
import { stringCode } from './eta-code.js';
import type { PageProblem, ProblemKind, SentParameter } from './tag-library.js';

/** Custom tags and statics run once they are registered, so they leave a page running. */
export function isBlocking({ kind, isTolerated = false }: PageProblem): boolean {
  return !isTolerated && kind !== 'custom-tag' && kind !== 'static';
}

/** Code that stops a page, and names the JSP's line. */
export function refusalCode({ line, kind, message }: PageProblem): string {
  if (kind === 'syntax') return `jsp.mistake(${line}, ${stringCode(message)})`;
  return `jsp.notPorted(${line}, ${stringCode(kind === 'scriptlet' ? 'Java' : message)})`;
}

/** What translating one file finds out. */
export class Findings {
  readonly problems: PageProblem[] = [];
  readonly parameters: SentParameter[] = [];
  /** How many tags are open. */
  depth = 0;
  #mayHaveEnded = false;
  #isSureToStop = false;

  report({ line }: Place, kind: ProblemKind, message: string): PageProblem {
    const known = this.problems.findLast((problem) => problem.line === line && problem.message === message);
    const problem = known ?? { line, kind, message };
    if (known === undefined) this.problems.push(problem);
    if (isBlocking(problem) && this.depth === 0 && !this.#mayHaveEnded) this.#isSureToStop = true;
    return problem;
  }

  mayEnd(): void {
    this.#mayHaveEnded = true;
  }

  /** A blocking problem that a request could get past, and that must therefore stop the page at its top. */
  get avoidable(): PageProblem | undefined {
    return this.#isSureToStop ? undefined : this.problems.find(isBlocking);
  }
}
