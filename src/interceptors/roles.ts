import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { asList, isObject } from '../support/classes.js';
import { RequestRefusedError } from '../support/errors.js';
import type { ParamReader } from '../support/param-reader.js';

/** Where a guard or a middleware leaves the user, as Passport does; or else the session's `roles`. */
export function rolesOf({ context }: Invocation): unknown[] {
  const user = [context.incoming, context.incoming.raw]
    .map((holder) => (holder as { user?: unknown }).user)
    .find(isObject);
  return asList(user?.roles ?? context.session.get('roles'));
}

/** Answers 403 unless the user has one of `allowedRoles` and none of `disallowedRoles`. */
export class RolesInterceptor extends StepInterceptor {
  private constructor(
    private readonly allowed: readonly string[],
    private readonly disallowed: readonly string[],
  ) {
    super();
  }

  static build(params: ParamReader): RolesInterceptor | undefined {
    const [allowed, disallowed] = [params.list('allowedRoles'), params.list('disallowedRoles')];
    return allowed.length + disallowed.length === 0 ? undefined : new RolesInterceptor(allowed, disallowed);
  }

  before(invocation: Invocation): void {
    const roles = rolesOf(invocation);
    const holds = (role: string): boolean => roles.includes(role);
    if (this.disallowed.some(holds) || (this.allowed.length > 0 && !this.allowed.some(holds))) {
      throw new RequestRefusedError('E_ROLE', 'Your roles do not allow this.');
    }
  }
}
