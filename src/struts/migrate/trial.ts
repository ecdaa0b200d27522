import type { Type } from '@nestjs/common';
import { ConfigurationError } from '../../support/errors.js';
import { remember } from '../../support/memo.js';
import { loadStrutsApp } from '../app/load-app.js';
import type { StrutsAppOptions } from '../app/options.js';
import type { PortedClass } from '../java/port/ported-class.js';
import type { Todo } from '../java/todo.js';
import { isJspFile } from '../jsp/sources/web-paths.js';
import type { StrutsProblem } from '../report.js';
import type { PortOptions } from '../xml/translate.js';
import type { Wiring } from './wiring.js';

/** It has the methods that loading asks for. */
export function placeholder(name: string): Type<never> {
  const type = class {
    isValid(): void {}
    doFilter(): void {}
    hasRole(): void {}
  };
  return Object.defineProperty(type, 'name', { value: name }) as Type<never>;
}

/** Empty classes in the place of those that are being written, so that the configuration can be loaded with them. */
export class Placeholders {
  readonly #types = new Map<PortedClass, Type<never>>();

  of(ported: PortedClass): Type<never> {
    return remember(this.#types, ported, () => placeholder(ported.java.name));
  }

  portedFor(type: unknown): PortedClass | undefined {
    return [...this.#types].find(([, each]) => each === type)?.[0];
  }

  options({ classes, interceptors, resultTypes, packages }: Wiring): Required<Omit<PortOptions, 'root'>> {
    const table = (byName: ReadonlyMap<string, PortedClass>): Record<string, Type<never>> =>
      Object.fromEntries([...byName].map(([name, ported]) => [name, this.of(ported)]));
    return {
      classes: table(classes),
      interceptors: table(interceptors),
      resultTypes: table(resultTypes),
      packages: [...packages].map(([name, ported]) => ({
        name,
        abstract: true,
        defaultStack: [this.of(ported), 'defaultStack'],
      })),
    };
  }
}

export function todoFor({ file, line, severity, message }: StrutsProblem): Todo {
  const isError = severity === 'error';
  return {
    file,
    line,
    message,
    topic: isError ? 'blocker' : /\.(?:jspx?|ftl\w?|vm) is not /.test(message) ? 'page' : 'configuration',
    kind: isError ? 'syntax' : 'unsupported',
  };
}

/** Loads the application as the new project will, and gives what start-up will say of all but its pages. */
export function tryLoading(options: StrutsAppOptions): Todo[] {
  const problems: StrutsProblem[] = [];
  try {
    loadStrutsApp({ ...options, onWarning: (warning) => problems.push(warning) });
  } catch (error) {
    if (!(error instanceof ConfigurationError)) throw error;
    for (const { place, message } of error.problems) {
      const [, file = place, line = 1] = /^(.*):(\d+)$/.exec(place) ?? [];
      const text = message.replace(/^\(warning\) /, '');
      problems.push({
        file,
        line: Number(line),
        severity: text === message ? 'error' : 'warning',
        message: text,
      });
    }
  }
  return problems.filter(({ file }) => !isJspFile(file)).map(todoFor);
}
