import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import type { ParamReader } from '../support/param-reader.js';

interface Flash {
  readonly actionErrors: string[];
  readonly actionMessages: string[];
  /** As entries, since a field's name may be one that an object cannot hold. */
  readonly fieldErrors: [string, string[]][];
}

const FLASH_KEY = 'nestjs-actions.flash';
const MODES = ['AUTOMATIC', 'STORE', 'RETRIEVE', 'NONE'] as const;

function retrieve({ context, messages }: Invocation): void {
  // While the store is away, the messages wait in it and the page still works.
  const kept = context.existingSession?.get<Flash>(FLASH_KEY);
  if (kept === undefined) return;
  messages.addAll({ ...kept, fieldErrors: Object.fromEntries(kept.fieldErrors) });
  context.session.delete(FLASH_KEY);
}

function keep({ context, messages }: Invocation): void {
  const { actionErrors, actionMessages, fieldErrors } = messages;
  if (messages.hasErrors() || actionMessages.length > 0) {
    context.session.set(FLASH_KEY, {
      actionErrors,
      actionMessages,
      fieldErrors: Object.entries(fieldErrors),
    } satisfies Flash);
  }
}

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
    if (automatic || is('RETRIEVE')) retrieve(invocation);
    invocation.beforeResult((result) => {
      if (is('STORE') || (automatic && result?.redirects === true)) keep(invocation);
    });
  }
}
