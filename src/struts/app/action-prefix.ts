import { NONE } from '../../action/result-names.js';
import type { InterceptorReference, PackageDefinition } from '../../definitions/definitions.js';
import type { Invocation } from '../../invocation/invocation.js';
import { StepInterceptor } from '../../invocation/step-interceptor.js';
import { RequestRefusedError } from '../../support/errors.js';
import { quote } from '../../support/text.js';

/** An image button adds `.x` and `.y` to its name. */
const PREFIXED = /^action:(?:(\/.*)?\/)?([^/]+?)(?:\.[xy])?$/s;

/**
 * A button named `action:NAME` sends its form to that action. The browser is told to send it there
 * again, so that it comes in by that action's own route, past its middleware and guards.
 */
class ActionPrefixInterceptor extends StepInterceptor {
  constructor(private readonly crossNamespaces: boolean) {
    super();
  }

  before({ context, runtime, previous, mapping }: Invocation): string | void {
    const button =
      previous === undefined ? context.parameters.keys().find((key) => PREFIXED.test(key)) : undefined;
    if (button === undefined) return undefined;
    const [, written = '/', name = ''] = PREFIXED.exec(button)!;
    const rooted = button.startsWith('action:/');
    const namespace = rooted ? written : mapping.namespace;
    const target = rooted && !this.crossNamespaces ? undefined : runtime.findAction(namespace, name);
    if (target === undefined)
      throw new RequestRefusedError('E_NO_ACTION', `The button ${quote(button)} names no action.`);
    if (target.endpoint === mapping.endpoint && target.name === mapping.name) return undefined;
    const [bare = '', method] = name.split('!');
    const query = /\?.*/s.exec(context.incoming.url)?.[0] ?? '';
    void context.http.reply.redirect(runtime.links.action({ namespace, name: bare, method }) + query, 307);
    return NONE;
  }
}

/** Puts it first in every stack, so that no token is spent on the way. */
export function withActionPrefix(
  packages: readonly PackageDefinition[],
  crossNamespaces: boolean,
): PackageDefinition[] {
  const first: InterceptorReference = new ActionPrefixInterceptor(crossNamespaces);
  return packages.map(({ defaultStack, actions, ...rest }) => ({
    ...rest,
    defaultStack: defaultStack && [first, ...[defaultStack].flat()],
    actions: actions?.map((action) =>
      typeof action === 'object' && action.interceptors
        ? { ...action, interceptors: [first, ...action.interceptors] }
        : action,
    ),
  }));
}
