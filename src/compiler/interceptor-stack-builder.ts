import { assignConfigured } from '../binding/trusted.js';
import type { InterceptorSite } from '../interceptors/interceptor-site.js';
import type { StackedInterceptor } from '../invocation/endpoint.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { remember } from '../support/memo.js';
import { ParamReader } from '../support/param-reader.js';
import { glob } from '../support/text.js';
import type { Container } from './container.js';
import type { Problems } from './problems.js';
import type { InterceptorItem } from './interceptor-stacks.js';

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
export class InterceptorStackBuilder {
  readonly #configured = new WeakMap<object, StackedInterceptor['interceptor']>();

  constructor(
    private readonly container: Container,
    private readonly problems: Problems,
  ) {}

  build(items: readonly InterceptorItem[], site: InterceptorSite, place: string): StackedInterceptor[] {
    const interceptorStack: StackedInterceptor[] = [];
    for (const item of items) {
      const interceptor = this.problems.check(`${place}, interceptor ${item.name}`, () => {
        const params = new ParamReader(item.params);
        const applies = appliesTo(site.method, params);
        const built = this.#instantiate(item, params, site);
        return applies ? built : undefined;
      });
      const step = interceptor instanceof StepInterceptor ? interceptor.before.bind(interceptor) : undefined;
      if (interceptor !== undefined) interceptorStack.push({ name: item.name, interceptor, step });
    }
    return interceptorStack;
  }

  #instantiate(
    item: InterceptorItem,
    params: ParamReader,
    site: InterceptorSite,
  ): StackedInterceptor['interceptor'] | undefined {
    const { source } = item;
    if (!('type' in source)) {
      const interceptor = 'instance' in source ? source.instance : source.builtIn.build(params, site);
      params.rejectRest();
      return interceptor;
    }
    const own = params.rest();
    const { plans, locales } = site.runtime;
    const configure = (instance: object): void => {
      for (const [name, value] of own)
        assignConfigured(instance, name, value, plans, locales.formats(locales.defaultLocale));
    };
    return remember(this.#configured, item, () =>
      this.container.interceptor(
        source.type,
        source.actionPackage.definition.name,
        own.length === 0 ? undefined : configure,
      ),
    );
  }
}
