import { remember } from '../../../support/memo.js';
import { outlineOf, type Outline } from '../syntax/directives.js';
import { declaredEncoding, decodePage } from '../syntax/page-encoding.js';
import type { JspConfig } from './jsp-config.js';
import { isJspFile, resolvePath } from './web-paths.js';

/** The files of a web root, by their paths with slashes. */
export interface FileSource {
  readonly files: ReadonlySet<string>;
  read(file: string): Buffer;
}

function closure(start: readonly string[], next: (file: string) => readonly string[]): string[] {
  const found = new Set(start);
  for (const file of found) for (const other of next(file)) found.add(other);
  return [...found];
}

/**
 * The pages of a web root, and which of them the include directive joins. A container pastes those into one
 * page. Here each is translated alone, to keep its lines, and so must learn what the others declare.
 */
export class PageFiles {
  readonly #outlines = new Map<string, Outline>();
  #includers: Map<string, string[]> | undefined;

  constructor(
    readonly source: FileSource,
    private readonly config: JspConfig,
  ) {}

  /** @throws JspSyntaxError */
  text(file: string): string {
    return decodePage(this.source.read(file), () => this.#inheritedEncoding(file));
  }

  outline(file: string): Outline {
    return remember(this.#outlines, file, () => {
      let bytes: Buffer = Buffer.alloc(0);
      try {
        if (this.source.files.has(file)) bytes = this.source.read(file);
        return outlineOf(decodePage(bytes, () => this.config.setting(file, 'page-encoding')));
      } catch {
        // Translating the file will say what is wrong with it.
        return outlineOf(bytes.toString('latin1'));
      }
    });
  }

  /** The file, and then what it includes at any depth, whether that exists or not. */
  unitOf(file: string): string[] {
    return closure([file], (each) => this.#included(each));
  }

  /** Its own unit, and then those of the pages that include it. */
  relativesOf(file: string): string[] {
    const above = closure([file], (each) => this.includersOf(each));
    return closure([...this.unitOf(file), ...above], (each) => this.#included(each));
  }

  includersOf(file: string): readonly string[] {
    if (this.#includers === undefined) {
      const includers = (this.#includers = new Map<string, string[]>());
      for (const page of closure([...this.source.files].filter(isJspFile), (each) => this.#included(each)))
        for (const part of this.#included(page)) remember(includers, part, () => []).push(page);
    }
    return this.#includers.get(file) ?? [];
  }

  /** What web.xml puts round a page. It puts nothing round the parts of pages. */
  surroundings(file: string, name: 'include-prelude' | 'include-coda'): string[] {
    const all = (kind: typeof name): string[] => this.config.includes(file, kind);
    const isPart =
      !/\.jspx?$/.test(file) || [...all('include-prelude'), ...all('include-coda')].includes(`/${file}`);
    return isPart ? [] : all(name);
  }

  #included(file: string): string[] {
    const paths = this.outline(file).directives.flatMap(({ name, attributes }) =>
      name === 'include' ? (attributes.get('file')?.trim() ?? []) : [],
    );
    return [
      ...this.surroundings(file, 'include-prelude'),
      ...paths,
      ...this.surroundings(file, 'include-coda'),
    ].flatMap((path) => resolvePath(path, file) ?? []);
  }

  #inheritedEncoding(file: string): string | undefined {
    const declared = (other: string): string | undefined =>
      this.source.files.has(other) ? declaredEncoding(this.source.read(other)) : undefined;
    return (
      this.config.setting(file, 'page-encoding') ??
      this.relativesOf(file).reduce<string | undefined>((found, other) => found ?? declared(other), undefined)
    );
  }
}
