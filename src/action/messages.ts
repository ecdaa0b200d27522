export interface MessageLists {
  readonly actionErrors: readonly string[];
  readonly actionMessages: readonly string[];
  readonly fieldErrors: Readonly<Record<string, readonly string[]>>;
}

/** The errors and messages of one action. */
export class Messages implements MessageLists {
  /** Told whenever one of the lists is looked at. */
  onRead: ((list: keyof MessageLists) => void) | undefined;
  readonly #actionErrors: string[] = [];
  readonly #actionMessages: string[] = [];
  #fieldErrors: Record<string, string[]> | undefined;
  /** A field that had errors when last asked. Counting them all, in each row of a page, would be quadratic. */
  #witness: string | undefined;

  get actionErrors(): string[] {
    this.onRead?.('actionErrors');
    return this.#actionErrors;
  }

  get actionMessages(): string[] {
    this.onRead?.('actionMessages');
    return this.#actionMessages;
  }

  get fieldErrors(): Record<string, string[]> {
    this.onRead?.('fieldErrors');
    // Field names come from requests, so they must not meet a prototype.
    return (this.#fieldErrors ??= Object.create(null) as Record<string, string[]>);
  }

  addFieldError(field: string, message: string): void {
    (this.fieldErrors[field] ??= []).push(message);
  }

  addActionError(message: string): void {
    this.actionErrors.push(message);
  }

  hasFieldErrors(): boolean {
    const errors = this.#fieldErrors;
    if (errors === undefined) return false;
    if (this.#witness === undefined || !(this.#witness in errors)) this.#witness = Object.keys(errors)[0];
    return this.#witness !== undefined;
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
