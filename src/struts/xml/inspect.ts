import { joinPath } from '../../routing/links.js';
import { FOREIGN_EXTENSION } from '../../views/view-folder.js';
import { nameInApplication } from './interceptors.js';
import { PLUGIN_PARENTS } from './packages.js';
import { problemFor } from './problems.js';
import type { Need, NeedKind } from './needs.js';
import { placeOf, type StrutsProblem } from '../report.js';
import { translateXml } from './translate.js';
import { childrenOf, type Element } from './elements.js';

/** Values as written: null is an absent attribute, and no default or inheritance is applied. */
export interface InspectedPackage {
  readonly name: string | null;
  readonly namespace: string | null;
  readonly actions: readonly {
    readonly name: string | null;
    readonly class: string | null;
    readonly method: string | null;
    readonly results: readonly (string | null)[];
  }[];
}

export interface Inspection {
  readonly packages: readonly InspectedPackage[];
  readonly problems: readonly StrutsProblem[];
  readonly needs: readonly Need[];
}

const SECTIONS: readonly (readonly [title: string, ...kinds: NeedKind[]])[] = [
  ['Classes to write', 'action class', 'wildcard class', 'model class', 'exception', 'converter'],
  ['Interceptors to write', 'interceptor'],
  ['Result types to write', 'result type'],
  ['Packages to stand in for', 'package'],
  ['Views to write', 'view'],
];

const JSP_NOTE = `loadStrutsApp runs the JSPs as they are, so they need no template.
It escapes what \${} and <%= %> print, unlike JSP. The option jsp: { escapeEl: false } turns that off.`;

const attribute = ({ attributes }: Element, name: string): string | null => attributes[name] ?? null;

/** Reads a configuration with no classes at hand. */
export function inspect(file: string, root: string | undefined): Inspection {
  const { elements, needs, report } = translateXml(file, { root });
  const packages = elements.map((element) => ({
    name: attribute(element, 'name'),
    namespace: attribute(element, 'namespace'),
    actions: childrenOf(element, 'action').map((action) => ({
      name: attribute(action, 'name'),
      class: attribute(action, 'class'),
      method: attribute(action, 'method'),
      results: childrenOf(action, 'result').map((result) => attribute(result, 'name')),
    })),
  }));
  // A class that is still to be written is no problem of the file, but a name that nothing declares is.
  const undeclared = needs.missing.filter(
    ({ kind, name }) =>
      kind === 'package' || (['interceptor', 'result type'].includes(kind) && !needs.isClassName(name)),
  );
  return {
    packages,
    problems: [...undeclared.flatMap(problemFor), ...report.problems],
    needs: needs.missing,
  };
}

function isBuiltIntoApplication({ kind, name }: Need): boolean {
  if (kind === 'interceptor') return nameInApplication(name) !== undefined;
  return kind === 'package' ? PLUGIN_PARENTS.has(name) : kind === 'result type' && name === 'tiles';
}

function needLine(need: Need): string {
  const { kind, name } = need;
  const note = isBuiltIntoApplication(need) ? '  (loadStrutsApp has it)' : '';
  const template = kind === 'view' ? name.replace(FOREIGN_EXTENSION, '.eta') : name;
  return `[ ] ${template === name ? name : `${template}, for ${name}`}${kind === 'view' ? '' : ` (${kind})`}  ${placeOf(need)}${note}`;
}

export function checklist({ packages, problems, needs }: Inspection): string {
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length === 0
      ? []
      : [[`${title} (${lines.length})`, ...lines.map((line) => `  ${line}`)].join('\n')];
  const actions = packages.flatMap(({ namespace, actions: declared }) =>
    declared.map(({ name, class: type, method, results }) => {
      const outcomes = results.map((result) => result ?? 'success').join(', ');
      return `${joinPath(namespace ?? '', name ?? '')}  ${type || '(default class)'}.${method || 'execute'}${outcomes && ` -> ${outcomes}`}`;
    }),
  );
  return [
    ...(actions.length === 0 ? ['Actions (0)'] : section('Actions', actions)),
    ...SECTIONS.flatMap(([title, ...kinds]) =>
      section(title, needs.filter(({ kind }) => kinds.includes(kind)).map(needLine)),
    ),
    ...(needs.some(({ kind, name }) => kind === 'view' && /\.jsp[xf]?$/.test(name)) ? [JSP_NOTE] : []),
    ...section(
      'Problems',
      problems.map((problem) => `${placeOf(problem)}: ${problem.severity}: ${problem.message}`),
    ),
  ].join('\n\n');
}
