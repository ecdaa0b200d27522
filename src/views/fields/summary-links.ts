const ID = / id="([^"]*)"/g;
const LINK = / href="#([^"]*)"/g;

/**
 * An error on a list or an object as a whole has no field of its own, so its link goes to the first field in it.
 *
 * @param linked The ids that the error summary links to.
 */
export function mendSummaryLinks(body: string, linked: ReadonlySet<string>): string {
  const missing = new Set(linked);
  const firstWithin = new Map<string, string>();
  for (const [, id = ''] of body.matchAll(ID)) {
    missing.delete(id);
    if (id.includes('--')) continue;
    for (let end = id.indexOf('-'); end !== -1; end = id.indexOf('-', end + 1)) {
      const whole = id.slice(0, end);
      if (missing.has(whole) && !firstWithin.has(whole)) firstWithin.set(whole, id);
    }
  }
  if (missing.size === 0) return body;
  return body.replace(LINK, (link, id: string) =>
    missing.has(id) && firstWithin.has(id) ? ` href="#${firstWithin.get(id)}"` : link,
  );
}
