export interface Position {
  readonly file: string;
  readonly line: number;
}

export interface StrutsProblem extends Position {
  /** An error stops loading. A warning names something that is passed over. */
  readonly severity: 'error' | 'warning';
  readonly message: string;
}

export function placeOf({ file, line }: Position): string {
  return `${file}:${line}`;
}

/** Everything in a configuration that is unknown or unsupported. */
export class Report {
  readonly #problems = new Map<string, StrutsProblem>();

  get problems(): StrutsProblem[] {
    return [...this.#problems.values()].sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line);
  }

  error(at: Position, message: string): void {
    this.#add(at, 'error', message);
  }

  warn(at: Position, message: string): void {
    this.#add(at, 'warning', message);
  }

  #add({ file, line }: Position, severity: StrutsProblem['severity'], message: string): void {
    this.#problems.set(`${file}:${line}:${message}`, { file, line, severity, message });
  }
}
