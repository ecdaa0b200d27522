export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}

export function capitalize(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

/** The items of a comma-separated list, trimmed, without the empty ones. */
export function splitList(text: string): string[] {
  return text
    .split(',')
    .map((item) => item.trim())
    .filter((item) => item !== '');
}

/** Matches the whole text, where `*` stands for any run of characters. */
export function glob(pattern: string): RegExp {
  return new RegExp(`^${pattern.split('*').map(escapeRegExp).join('.*')}$`, 's');
}

/** Matches the whole text, as Java's `matches` does. */
export function anchored(pattern: string | RegExp): RegExp {
  return typeof pattern === 'string'
    ? new RegExp(`^(?:${pattern})$`)
    : new RegExp(`^(?:${pattern.source})$`, pattern.flags.replace(/[gy]/g, ''));
}

/** Request text for a log line or a message: short, and on one line. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}

/** A copy to keep. V8 makes a slice point into its source, so a cached name would hold its whole request. */
export function detached(text: string): string {
  return JSON.parse(JSON.stringify(text)) as string;
}

function distance(left: string, right: string): number {
  let row = Array.from({ length: right.length + 1 }, (_, index) => index);
  for (let i = 0; i < left.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < right.length; j++) {
      next.push(Math.min(row[j]! + Number(left[i] !== right[j]), row[j + 1]! + 1, next[j]! + 1));
    }
    row = next;
  }
  return row[right.length]!;
}

/** The remedy for an unknown name: the likely slip, or else the choices. */
export function suggest(name: string, choices: Iterable<string>): string {
  const ranked = [...new Set(choices)]
    .map((choice) => ({ choice, cost: distance(name.toLowerCase(), choice.toLowerCase()) }))
    .sort((a, b) => a.cost - b.cost);
  const [best] = ranked;
  if (best === undefined) return 'There are none.';
  if (best.cost <= Math.max(2, Math.max(name.length, best.choice.length) / 3))
    return `Did you mean "${best.choice}"?`;
  const shown = ranked.slice(0, 12).map(({ choice }) => choice);
  return `Known: ${shown.join(', ')}${ranked.length > shown.length ? ', …' : ''}.`;
}
