function fitOfOne(written: string, givenPath: string): number {
  // A router or a disk may ignore case, so no spelling must slip past.
  const [pattern, path] = [written.toLowerCase(), givenPath.toLowerCase()];
  if (pattern.endsWith('/*')) return `${path}/`.startsWith(pattern.slice(0, -1)) ? 2 + pattern.length : 0;
  if (pattern.startsWith('*.')) return path.endsWith(pattern.slice(1)) ? 2 : 0;
  if (pattern === '/') return 1;
  return path === (pattern || '/') ? Number.POSITIVE_INFINITY : 0;
}

/**
 * How closely a `<url-pattern>` fits any spelling of a path, or 0 if it does not. As in a servlet container, an exact
 * pattern beats the longest `/folder/*`, which beats `*.extension`, which beats `/`.
 */
export function fitOf(pattern: string, spellings: readonly string[]): number {
  return Math.max(0, ...spellings.map((path) => fitOfOne(pattern, path)));
}
