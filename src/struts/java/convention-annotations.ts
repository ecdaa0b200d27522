import type { Position, Report } from '../report.js';
import type { Element } from '../xml/elements.js';
import { nestedAnnotations } from './constants.js';
import type { JavaProject } from './java-project.js';
import { annotationOf, type Annotation, type JavaClass } from './syntax/syntax-tree.js';

/** An annotation, with the class in which its names are looked up. */
export interface Found {
  readonly annotation: Annotation;
  readonly scope: JavaClass;
}

export function element(
  tag: string,
  attributes: Element['attributes'],
  { file, line }: Position,
  children: readonly Element[] = [],
  text = '',
): Element {
  return { tag, attributes, children, text, untrimmedText: text, file, line };
}

/** Finds and reads the Convention plugin's annotations. `@Result` stands for those in `@Results` too. */
export class ConventionAnnotations {
  constructor(
    private readonly java: JavaProject,
    private readonly report: Report,
  ) {}

  /** Those of the class and of each superclass, nearest first. */
  inLineage(type: JavaClass, name: string): Found[] {
    return this.java.types.lineage(type).flatMap((scope) => this.#on(scope, name, scope));
  }

  /** Those of the nearest class that has some, or whose package has. */
  inherited(type: JavaClass, name: string): Found[] {
    const { types, sources } = this.java;
    const levels = types.lineage(type).flatMap((scope) => {
      const units = sources.units.filter((unit) => unit.package === scope.unit.package);
      return [scope, ...units].map((holder) => this.#on(holder, name, scope));
    });
    return levels.find((found) => found.length > 0) ?? [];
  }

  nested(found: Found | undefined, name: string): Found[] {
    return nestedAnnotations(found?.annotation, name).map((annotation) => ({
      annotation,
      scope: found!.scope,
    }));
  }

  texts(found: Found | undefined, name: string): string[] {
    if (found === undefined) return [];
    const { annotation, scope } = found;
    const texts = this.java.constants.textsOf(annotation, name, scope);
    if (texts !== undefined) return texts;
    this.report.warn(
      { file: scope.file, line: annotation.line },
      `The ${name} of @${annotation.name} is a constant whose source is not there. Put its value in src/packages.ts.`,
    );
    // No package or interceptor has this name, so whatever depends on it refuses.
    return ['unknown'];
  }

  text(found: Found | undefined, name = 'value'): string | undefined {
    return this.texts(found, name)[0];
  }

  /** `params = { "name", "value" }` as `<param>` elements. */
  params(found: Found | undefined): Element[] {
    const texts = this.texts(found, 'params');
    return texts.flatMap((name, index) =>
      index % 2 === 0 ? element('param', { name }, found!.scope, [], texts[index + 1]) : [],
    );
  }

  #on(holder: Pick<JavaClass, 'annotations'>, name: string, scope: JavaClass): Found[] {
    return [
      ...nestedAnnotations(annotationOf(holder, `${name}s`)),
      ...holder.annotations.filter((each) => each.name === name),
    ].map((annotation) => ({ annotation, scope }));
  }
}
