import { view } from '../action/result-definition.js';
import type { Result } from '../invocation/endpoint.js';
import { ResultParams, type ResultCompiler, type ResultSite } from '../results/result-context.js';
import { BUILT_IN_RESULT_TYPES, userResultType } from '../results/result-types.js';
import { hasMethod, isObject } from '../support/classes.js';
import { remember } from '../support/memo.js';
import { splitList, suggest } from '../support/text.js';
import type { Container } from './container.js';
import type { Results } from '../definitions/definitions.js';
import type { Package } from './packages.js';
import type { Problems } from './problems.js';

/** A result's fixed reference to another action. */
export interface Reference {
  readonly place: string;
  readonly kind: 'chain' | 'link';
  readonly namespace: string;
  readonly name: string;
  readonly method: string | undefined;
}

/** Stands for a result that did not compile, so that one mistake is not reported as two. */
const BROKEN: Result = { description: 'broken', execute: () => undefined };

export class ResultBuilder {
  readonly references: Reference[] = [];
  readonly #globals = new Map<Package, ReadonlyMap<string, Result>>();

  constructor(
    private readonly shared: Pick<ResultSite, 'runtime' | 'views'>,
    private readonly container: Container,
    private readonly problems: Problems,
  ) {}

  /** The package's global results over the inherited ones. */
  globalsOf(actionPackage: Package): [string, Result][] {
    return actionPackage.line
      .toReversed()
      .flatMap((owner) => [
        ...remember(
          this.#globals,
          owner,
          () => new Map(this.build(owner.definition.globalResults, owner, `${owner.place}, global`, true)),
        ),
      ]);
  }

  /** @param namespace Where a reference with none of its own leads; a global result has no such place. */
  build(
    results: Results | undefined,
    actionPackage: Package,
    owner: string,
    captures: boolean,
    namespace?: string,
  ): [string, Result][] {
    return Object.entries(results ?? {}).flatMap(([names, written]) => {
      if (written === undefined) return [];
      const place = `${owner} result "${names}"`;
      const site: ResultSite = {
        ...this.shared,
        captures,
        warn: (message) => this.problems.warn(place, message),
        refersTo: (kind, { name, method, namespace: target = namespace }) => {
          if (target !== undefined) this.references.push({ place, kind, namespace: target, name, method });
        },
      };
      const result = this.problems.check(place, () => {
        const definition = typeof written === 'string' ? view(written) : written;
        if (!isObject(definition))
          throw new Error("It is not a result. Write a view's name, or use a function such as redirect().");
        const params = new ResultParams(definition, site);
        const compiled = this.#compilerFor(String(definition.type), actionPackage)(params, site);
        params.rejectRest();
        return compiled;
      });
      return splitList(names).map((name): [string, Result] => [name, result ?? BROKEN]);
    });
  }

  #compilerFor(name: string, from: Package): ResultCompiler {
    const actionPackage = from.line.find(({ definition }) =>
      Object.hasOwn(definition.resultTypes ?? {}, name),
    )?.definition;
    const type = actionPackage?.resultTypes![name];
    if (actionPackage !== undefined) {
      // The library's own plug-ins compile their results at start-up, as the built-in types do.
      if (typeof type === 'function' && 'compileResult' in type) return type.compileResult as ResultCompiler;
      if (typeof type === 'function' && hasMethod(type, 'execute'))
        return userResultType(name, this.container.provider(type, actionPackage.name));
      throw new Error(
        `The result type "${name}" is no class with an execute() method. Implement ResultType.`,
      );
    }
    const builtIn = BUILT_IN_RESULT_TYPES.get(name);
    if (builtIn !== undefined) return builtIn;
    const declared = from.line.flatMap(({ definition }) => Object.keys(definition.resultTypes ?? {}));
    throw new Error(
      `There is no result type "${name}". ${suggest(name, [...declared, ...BUILT_IN_RESULT_TYPES.keys()])}`,
    );
  }
}
