import { keepFlash, retrieveFlash } from '../invocation/flash.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import type { ParamReader } from '../support/param-reader.js';

const MODES = ['AUTOMATIC', 'STORE', 'RETRIEVE', 'NONE'] as const;

/** Carries errors and messages over a redirect. */
export class StoreInterceptor extends StepInterceptor {
  private constructor(
    private readonly mode: (typeof MODES)[number],
    private readonly switchParameter: string | undefined,
  ) {
    super();
  }

  static build(params: ParamReader): StoreInterceptor {
    const name = params.string('requestParameterSwitch') ?? 'operationMode';
    return new StoreInterceptor(
      params.choice('operationMode', MODES, 'AUTOMATIC'),
      params.boolean('allowRequestParameterSwitch', true) ? name : undefined,
    );
  }

  before(invocation: Invocation): void {
    const asked =
      this.switchParameter && invocation.context.parameters.get(this.switchParameter)?.toUpperCase();
    const is = (mode: string): boolean => this.mode === mode || asked === mode;
    const automatic = this.mode === 'AUTOMATIC';
    invocation.storesMessages = true;
    if (automatic || is('RETRIEVE')) retrieveFlash(invocation, false);
    invocation.beforeResult((result) => {
      if (is('STORE') || (automatic && result?.redirects === true)) keepFlash(invocation);
    });
  }
}
