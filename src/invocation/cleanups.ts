/** What has to be closed or removed after a request, and the work that must end first. */
export class Cleanups {
  readonly #steps: (() => unknown)[] = [];
  readonly #awaited: Promise<unknown>[] = [];

  get isEmpty(): boolean {
    return this.#steps.length === 0;
  }

  add(step: () => unknown): void {
    this.#steps.push(step);
  }

  waitFor(work: Promise<unknown>): void {
    this.#awaited.push(work);
  }

  /** Runs each step once. One that fails is reported, and does not hold up the others. */
  async run(after: Promise<unknown>, report: (error: unknown) => void): Promise<void> {
    const steps = this.#steps.splice(0);
    await Promise.allSettled([after, ...this.#awaited]);
    await Promise.all(steps.map((step) => Promise.resolve().then(step).catch(report)));
  }
}
