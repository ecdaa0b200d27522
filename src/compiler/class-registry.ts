import type { Type } from '@nestjs/common';
import { glob, suggest } from '../support/text.js';
import type { ActionDeclarations } from '../definitions/definitions.js';

export const CAPTURE = /\{\d\}/;

export function simpleName(name: string): string {
  return name.slice(name.search(/[^.$]*$/));
}

/** The classes that a name may stand for. A wildcard can never reach one that is not here. */
export class ClassRegistry {
  readonly byName: ReadonlyMap<string, Type<object>>;

  constructor(classes: ActionDeclarations['classes'] = {}) {
    const list: readonly Type<object>[] | undefined = Array.isArray(classes) ? classes : undefined;
    this.byName = new Map(list?.map((type) => [type?.name, type]) ?? Object.entries(classes));
  }

  /** By its full name, or else by what follows the last dot. */
  find(name: string): Type<object> | undefined {
    return this.byName.get(name) ?? this.byName.get(simpleName(name));
  }

  require(name: string): Type<object> {
    const type = this.find(name);
    if (type !== undefined) return type;
    throw new Error(
      `The class "${name}" is not in the option classes. Add it. ${suggest(name, this.byName.keys())}`,
    );
  }

  /** Every class that a name such as `app.{1}Action` could become. */
  candidates(template: string): Type<object>[] {
    const patterns = [template, simpleName(template)].map((text) => glob(text.replace(/\{\d\}/g, '*')));
    const fits = ([name]: [string, unknown]): boolean => patterns[Number(!name.includes('.'))]!.test(name);
    return [...new Set([...this.byName].filter(fits).map(([, type]) => type))];
  }
}
