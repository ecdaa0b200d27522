import type { Invocation } from '../invocation/invocation.js';
import { TOKEN_NAME_FIELD } from '../request/parameters.js';
import { VERB_FIELD } from '../support/request-kinds.js';
import { quote } from '../support/text.js';
import type { ActionRouteInfo } from './action-routes.js';

const MOST_NAMES = 50;

export function routeTable(routes: readonly ActionRouteInfo[]): string {
  const rows = [
    ['URL', 'Action', 'Results', 'Stack'],
    ...routes.map((route) => [
      [route.verbs?.join(','), route.url].filter(Boolean).join(' '),
      `${route.class.name}.${route.method}`,
      Object.entries(route.results)
        .map(([name, result]) => `${name}: ${result}`)
        .join(', '),
      route.stack.join(' '),
    ]),
  ];
  const widths = rows[0]!.map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, row[column]!.length), 0),
  );
  return [
    'Actions:',
    ...rows.map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]!))
        .join('  ')
        .trimEnd(),
    ),
  ].join('\n');
}

/** Names only: a value may be a password. */
function droppedNames({ dropped, context }: Invocation): string[] {
  const ours = (name: string): boolean =>
    name === VERB_FIELD || name === TOKEN_NAME_FIELD || name === context.parameters.get(TOKEN_NAME_FIELD);
  return [...(dropped ?? [])]
    .filter(([name]) => !ours(name))
    .map(([name, reason]) => `${quote(name)} (${reason})`);
}

export function requestLine(last: Invocation): string {
  const steps: string[] = [];
  for (
    let invocation: Invocation | undefined = last;
    invocation !== undefined;
    invocation = invocation.previous
  ) {
    const { endpoint, result = '(threw)', stoppedBy } = invocation;
    steps.unshift(
      `${endpoint.type.name}.${endpoint.method} = ${quote(result)}${stoppedBy === undefined ? '' : `, stopped by ${stoppedBy}`}`,
    );
  }
  const { method, url } = last.context.incoming;
  const dropped = droppedNames(last);
  const more = dropped.length > MOST_NAMES ? ` and ${dropped.length - MOST_NAMES} more` : '';
  return `${method} ${url.split('?', 1)[0]} -> ${steps.join(' -> ')}${dropped.length === 0 ? '' : `; dropped ${dropped.slice(0, MOST_NAMES).join(', ')}${more}`}`;
}
