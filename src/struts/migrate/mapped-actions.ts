import type { ResultDefinition } from '../../action/result-definition.js';
import { CAPTURE } from '../../compiler/class-registry.js';
import type { ActionDefinition, PackageDefinition } from '../../definitions/definitions.js';
import { joinPath, withExtension } from '../../routing/links.js';
import { NamePattern } from '../../routing/name-pattern.js';
import { normalizeNamespace } from '../../routing/namespace.js';
import { glob } from '../../support/text.js';
import type { PortedClass } from '../java/port/ported-class.js';
import type { Position } from '../report.js';
import type { Placeholders } from './trial.js';
import type { Wiring } from './wiring.js';

export interface MappedAction {
  readonly definition: ActionDefinition;
  readonly namespace: string;
  readonly pattern: NamePattern | undefined;
  readonly isServed: boolean;
  /** Several where a wildcard chooses. */
  readonly classes: readonly PortedClass[];
  readonly results: readonly ResultDefinition[];
  readonly at: Position;
}

/** An action as one URL reaches it. */
export interface Reached {
  readonly action: MappedAction;
  readonly classes: readonly PortedClass[];
  readonly method: string | undefined;
}

function patternOf(name: string): NamePattern | undefined {
  try {
    return NamePattern.of(name);
  } catch {
    // Start-up says what is wrong with it.
    return undefined;
  }
}

/** The application's actions, and which of them an address means. */
export class MappedActions {
  readonly all: readonly MappedAction[];

  constructor(
    private readonly packages: readonly PackageDefinition[],
    private readonly extensions: readonly string[],
    private readonly wiring: Wiring,
    private readonly placeholders: Placeholders,
  ) {
    this.all = packages.flatMap((owner) =>
      (owner.actions ?? []).map((each) => this.#mapped(each as ActionDefinition, owner)),
    );
  }

  /** The URLs with a fixed name. */
  get routes(): string[] {
    const fixed = this.all.filter(
      ({ isServed, pattern, namespace }) => isServed && !pattern && !/[*{]/.test(namespace),
    );
    const paths = fixed.map(({ namespace, definition }) =>
      joinPath(namespace, definition.name.replace(/^\/+/, '')),
    );
    return [...new Set(paths.map((path) => encodeURI(withExtension(path, this.extensions[0] ?? ''))))];
  }

  /** @param address As a page or a result writes it: `save`, `../user_list.action?id=1` or `/shop/order!pay`. */
  reachedBy(address: string): Reached[] {
    const [path = ''] = address.replace(/^.*[$%]\{[^}]*\}(?=\/)/, '').split(/[?#;]/);
    const extension = this.extensions.find((each) => each && path.endsWith(`.${each}`));
    const [whole = '', method] = (extension ? path.slice(0, -extension.length - 1) : path).split('!');
    const last = whole.slice(whole.lastIndexOf('/') + 1);
    const named = this.all.filter(
      ({ definition: { name } }) => name !== '' && (name === last || `/${whole}`.endsWith(`/${name}`)),
    );
    const found = (named.length > 0 || /\.\w+$/.test(last) ? named : this.all).flatMap(
      (action): Reached[] => {
        const captures =
          named.length > 0
            ? []
            : (action.pattern?.match(last) ?? action.pattern?.match(whole.split('/').slice(-2).join('/')))
                ?.captures;
        if (captures === undefined) return [];
        const fill = (text: string): string =>
          text.replace(/\{(\d)\}/g, (_, index: string) => captures[Number(index)] ?? '');
        const { class: type, method: own } = action.definition;
        const classes =
          typeof type === 'string' ? [this.wiring.classes.get(fill(type)) ?? []].flat() : action.classes;
        return [{ action, classes, method: method ?? (own && fill(own)) }];
      },
    );
    const folder = whole.slice(0, -last.length);
    const near = found.filter(
      ({ action }) => action.namespace.length > 1 && `/${folder}`.endsWith(`${action.namespace}/`),
    );
    return near.length > 0 ? near : found;
  }

  /** Tells each class which of its methods are mapped, and whether a URL may choose others. */
  markClasses(hasDynamicMethods: boolean): void {
    for (const { definition, classes, at } of this.all) {
      const { method = 'execute', class: type } = definition;
      for (const ported of classes) {
        ported.isOpen ||= hasDynamicMethods || CAPTURE.test(method);
        if (!CAPTURE.test(method) && typeof type !== 'string' && !ported.mapped.has(method))
          ported.mapped.set(method, at);
      }
    }
  }

  #mapped(definition: ActionDefinition, owner: PackageDefinition): MappedAction {
    const type = definition.class ?? this.#defaultClassOf(owner);
    const fits = typeof type === 'string' && glob(type.replace(/\{\d\}/g, '*'));
    const [, file = '', line] = /^(.*):(\d+)$/.exec(definition.source ?? '') ?? [];
    return {
      definition,
      namespace: normalizeNamespace(owner.namespace),
      pattern: patternOf(definition.name),
      isServed: owner.abstract !== true,
      classes: fits
        ? [...this.wiring.classes].flatMap(([name, ported]) =>
            ported.role === 'action' && fits.test(name) ? ported : [],
          )
        : [this.placeholders.portedFor(type) ?? []].flat(),
      results: Object.values(definition.results ?? {}) as ResultDefinition[],
      at: { file, line: Number(line) },
    };
  }

  #defaultClassOf(owner: PackageDefinition): ActionDefinition['class'] {
    const line = new Set([owner]);
    for (const each of line)
      for (const parent of this.packages.filter(({ name }) => [each.extends].flat().includes(name)))
        line.add(parent);
    return [...line].find(({ defaultClass }) => defaultClass)?.defaultClass;
  }
}
