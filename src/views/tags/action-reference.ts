import type { Invocation } from '../../invocation/invocation.js';

/** An `action` option, taken apart. Struts' pages often write `save.action` or `save?id=1` for the action `save`. */
export interface ActionReference {
  readonly name: string;
  readonly query?: string;
  readonly fragment?: string | undefined;
}

/** A variable's pattern, as in `{id:[0-9]?}`, is a part of the name. */
function endOfName(action: string): number {
  let depth = 0;
  for (let at = 0; at < action.length; at++) {
    const char = action[at];
    if (char === '{') depth++;
    else if (char === '}') depth--;
    else if (depth <= 0 && (char === '?' || char === '#')) return at;
  }
  return action.length;
}

export function splitAction({ runtime }: Invocation, namespace: string, action: string): ActionReference {
  if (!/^\/|[.?#]/.test(action)) return { name: action };
  const end = endOfName(action);
  const written = action.slice(0, end).replace(/^\/+/, '');
  const [, query, fragment] = /^\??([^#]*)(?:#(.*))?$/s.exec(action.slice(end))!;
  const extension = runtime.links.targets?.extensions.find(
    (each) => each !== '' && written.endsWith(`.${each}`),
  );
  const isWhole =
    extension === undefined || runtime.findAction(namespace, written)?.endpoint.name === written;
  return { name: isWhole ? written : written.slice(0, -extension.length - 1), query: query!, fragment };
}
