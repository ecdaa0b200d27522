import type { Observable } from 'rxjs';
import type { ActionContext } from './action-context.js';
import { Messages } from './messages.js';
import { INPUT, SUCCESS } from './result-names.js';

/** What an action method returns: the name of a result. */
export type ActionOutcome = string | Promise<string> | Observable<string>;

/** What the library lends an action for the length of a request. */
export interface SupportHost {
  readonly messages: Messages;
  getText(key: string, defaultOrArgs?: string | readonly unknown[], args?: readonly unknown[]): string;
}

/** Set in the class body, the only place that can reach its private fields. */
export let attachHost: (action: ActionSupport, host: SupportHost) => void;

/**
 * A base class that holds errors and messages and reads bundles. Without methods of its own, an
 * action answers `execute` with `success` and `input` with `input`.
 */
export class ActionSupport {
  #host: SupportHost | undefined;
  // Only for an action that a unit test built, or one that reports from its constructor.
  #detached: Messages | undefined;

  static {
    attachHost = (action, host) => {
      if (action.#detached !== undefined) host.messages.addAll(action.#detached);
      action.#host = host;
    };
  }

  execute(_context?: ActionContext): ActionOutcome {
    return SUCCESS;
  }

  input(_context?: ActionContext): ActionOutcome {
    return INPUT;
  }

  get #messages(): Messages {
    return this.#host?.messages ?? (this.#detached ??= new Messages());
  }

  get actionErrors(): readonly string[] {
    return this.#messages.actionErrors;
  }

  get actionMessages(): readonly string[] {
    return this.#messages.actionMessages;
  }

  /** Messages by the field's full path, such as `lines[0].sku`. */
  get fieldErrors(): Readonly<Record<string, readonly string[]>> {
    return this.#messages.fieldErrors;
  }

  addActionError(message: string): void {
    this.#messages.addActionError(message);
  }

  addActionMessage(message: string): void {
    this.#messages.actionMessages.push(message);
  }

  addFieldError(field: string, message: string): void {
    this.#messages.addFieldError(field, message);
  }

  hasErrors(): boolean {
    return this.#messages.hasErrors();
  }

  hasActionErrors(): boolean {
    return this.actionErrors.length > 0;
  }

  hasActionMessages(): boolean {
    return this.actionMessages.length > 0;
  }

  hasFieldErrors(): boolean {
    return this.#messages.hasFieldErrors();
  }

  clearErrors(): void {
    const { actionErrors, fieldErrors } = this.#messages;
    actionErrors.length = 0;
    for (const field of Object.keys(fieldErrors)) delete fieldErrors[field];
  }

  clearMessages(): void {
    this.#messages.actionMessages.length = 0;
  }

  /**
   * The bundle's text in the request's locale. An unknown key gives the default, or else the key.
   *
   * @example this.getText('welcome', [this.name])
   */
  getText(key: string, args?: readonly unknown[]): string;
  getText(key: string, defaultText: string, args?: readonly unknown[]): string;
  getText(key: string, defaultOrArgs?: string | readonly unknown[], args?: readonly unknown[]): string {
    return (
      this.#host?.getText(key, defaultOrArgs, args) ??
      (typeof defaultOrArgs === 'string' ? defaultOrArgs : key)
    );
  }
}
