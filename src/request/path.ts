const PLAIN_STEP = /^[^.[\]]+$/;
const INDEX = /^\d+$/;

/** A quoted key may hold anything: it ends at the first closing quote and bracket that ends a step. */
function quotedEnd(name: string, open: number): number {
  const close = `${name[open]}]`;
  for (let at = name.indexOf(close, open + 1); at !== -1; at = name.indexOf(close, at + 1)) {
    const next = name[at + 2];
    if (next === undefined || next === '.' || next === '[') return at;
  }
  return -1;
}

function bareEnd(name: string, from: number): number {
  let at = from;
  while (at < name.length && name[at] !== '.' && name[at] !== '[' && name[at] !== ']') at++;
  return at;
}

/**
 * The steps of a parameter's name. `a.b`, `a[b]`, `a['b']` and `a["b"]` are the same, and a final
 * `[]` adds nothing. This is the whole grammar: a name is never an expression.
 */
export function parsePath(name: string): string[] | undefined {
  let at = bareEnd(name, 0);
  if (at === 0) return undefined;
  const steps = [name.slice(0, at)];
  while (at < name.length) {
    const [mark, next] = [name[at], name[at + 1]];
    if (mark === '.') {
      const end = bareEnd(name, at + 1);
      if (end === at + 1) return undefined;
      steps.push(name.slice(at + 1, end));
      at = end;
    } else if (mark !== '[') {
      return undefined;
    } else if (next === "'" || next === '"') {
      const end = quotedEnd(name, at + 1);
      if (end === -1) return undefined;
      steps.push(name.slice(at + 2, end));
      at = end + 2;
    } else {
      const end = name.indexOf(']', at);
      if (end === at + 1) return end === name.length - 1 ? steps : undefined;
      if (end === -1 || name.lastIndexOf('[', end) !== at) return undefined;
      steps.push(name.slice(at + 1, end));
      at = end + 1;
    }
  }
  return steps;
}

/** The name of a map's entry, as validation reports it. */
export function keyPath(parent: string, key: string): string {
  return /'\][.[]/.test(key) ? `${parent}["${key}"]` : `${parent}['${key}']`;
}

/** One more step on a name, in the plainest way that can hold it. */
export function childPath(parent: string, step: string | number): string {
  if (typeof step === 'number') return `${parent}[${step}]`;
  if (!PLAIN_STEP.test(step)) return keyPath(parent, step);
  return parent === '' ? step : `${parent}.${step}`;
}

/** The reverse of `parsePath`. */
export function writePath(steps: readonly string[]): string {
  return steps.reduce(
    (path, step) => (INDEX.test(step) && path ? `${path}[${step}]` : childPath(path, step)),
    '',
  );
}

export function firstStep(name: string): string {
  return name.slice(0, bareEnd(name, 0));
}

export function isIndex(step: string): boolean {
  return INDEX.test(step);
}

/** Equal for all spellings of one path. */
export function pathIdentity(name: string): string {
  return name.includes('[') || name.includes('.') ? (parsePath(name)?.join('\0') ?? name) : name;
}

/** `lines[0].sku` as `lines.sku`, which is how bundles name the field of any row. */
export function withoutIndexes(name: string): string {
  return name.replace(/\[[^[\]]*\]/g, '');
}
