export interface MessageLists {
  readonly actionErrors: readonly string[];
  readonly actionMessages: readonly string[];
  readonly fieldErrors: Readonly<Record<string, readonly string[]>>;
}

/** The errors and messages of one action. */
export class Messages implements MessageLists {
  readonly actionErrors: string[] = [];
  readonly actionMessages: string[] = [];
  #fieldErrors: Record<string, string[]> | undefined;

  get fieldErrors(): Record<string, string[]> {
    // Field names come from requests, so they must not meet a prototype.
    return (this.#fieldErrors ??= Object.create(null) as Record<string, string[]>);
  }

  addFieldError(field: string, message: string): void {
    (this.fieldErrors[field] ??= []).push(message);
  }

  hasFieldErrors(): boolean {
    return this.#fieldErrors !== undefined && Object.keys(this.#fieldErrors).length > 0;
  }

  hasErrors(): boolean {
    return this.actionErrors.length > 0 || this.hasFieldErrors();
  }

  addAll({ actionErrors = [], actionMessages = [], fieldErrors = {} }: Partial<MessageLists>): void {
    for (const message of actionErrors) this.actionErrors.push(message);
    for (const message of actionMessages) this.actionMessages.push(message);
    for (const [field, messages] of Object.entries(fieldErrors)) {
      for (const message of messages) this.addFieldError(field, message);
    }
  }
}
