import { assignConfigured } from '../binding/trusted.js';
import type { Route } from '../interceptors/interceptor-site.js';
import type { StackEntry } from '../invocation/endpoint.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { remember } from '../support/memo.js';
import { ParamReader } from '../support/param-reader.js';
import { glob } from '../support/text.js';
import type { Container } from './container.js';
import type { Problems } from './problems.js';
import type { StackItem } from './interceptor-stacks.js';

/** Struts' method filter, which here works on every interceptor. A named inclusion wins over an exclusion. */
function appliesTo(method: string, params: ParamReader): boolean {
  const [includes, excludes] = [params.list('includeMethods'), params.list('excludeMethods')];
  const matches = (pattern: string): boolean =>
    pattern.includes('*') ? glob(pattern).test(method) : pattern === method;
  if (params.boolean('disabled', false)) return false;
  if (includes.some((pattern) => pattern !== '*' && matches(pattern))) return true;
  return !excludes.some(matches) && (includes.length === 0 || includes.includes('*'));
}

/** Turns a flattened stack into the interceptors that one method really needs. */
export class StackBuilder {
  readonly #configured = new WeakMap<object, StackEntry['interceptor']>();

  constructor(
    private readonly container: Container,
    private readonly problems: Problems,
  ) {}

  build(items: readonly StackItem[], route: Route, place: string): StackEntry[] {
    const stack: StackEntry[] = [];
    for (const item of items) {
      const interceptor = this.problems.check(`${place}, interceptor ${item.name}`, () => {
        const params = new ParamReader(item.params);
        const applies = appliesTo(route.method, params);
        const built = this.#instantiate(item, params, route);
        return applies ? built : undefined;
      });
      const step = interceptor instanceof StepInterceptor ? interceptor.before.bind(interceptor) : undefined;
      if (interceptor !== undefined) stack.push({ name: item.name, interceptor, step });
    }
    return stack;
  }

  #instantiate(item: StackItem, params: ParamReader, route: Route): StackEntry['interceptor'] | undefined {
    const { source } = item;
    if (!('type' in source)) {
      const interceptor = 'instance' in source ? source.instance : source.builtIn.build(params, route);
      params.rejectRest();
      return interceptor;
    }
    const own = params.rest();
    const { plans, locales } = route.runtime;
    const configure = (instance: object): void => {
      for (const [name, value] of own)
        assignConfigured(instance, name, value, plans, locales.formats(locales.defaultLocale));
    };
    return remember(this.#configured, item, () =>
      this.container.interceptor(
        source.type,
        source.home.definition.name,
        own.length === 0 ? undefined : configure,
      ),
    );
  }
}
