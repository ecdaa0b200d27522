import type { ResultDefinition } from '../../action/result-definition.js';
import type { PackageDefinition, Params } from '../../definitions/definitions.js';
import type { Registry } from '../../expression/nodes.js';
import { splitList } from '../../support/text.js';
import type { Needs } from './needs.js';
import type { Position, Report } from '../report.js';
import { childrenOf, type Element } from './elements.js';

export interface WholeApplication {
  /** What constants set on every use of a built-in interceptor, by its name. */
  readonly interceptorParams: Readonly<Record<string, Params>>;
  /** The functions and constants that results may name. */
  readonly registry: Registry;
  /** The result for a dispatcher's location that is no page, such as an HTML file. */
  forwardToFile(location: string): ResultDefinition | undefined;
  /** Whether a location is a file with something in it, and not only a name for an action. */
  hasFile(location: string): boolean;
  /** The result for a JSP that is not there, if it is not to be a 404. */
  missingView?(location: string, at: Position): ResultDefinition | undefined;
  /** The result for a FreeMarker or Velocity page that nothing has replaced yet. */
  unportedTemplate(location: string, warn: (message: string) => void): ResultDefinition | undefined;
}

/** An action whose URL may name any method of its class. */
export interface OpenAction extends Position {
  readonly address: string;
  readonly methods: readonly string[];
}

/** What the translation of every package shares. */
export interface Translation {
  readonly report: Report;
  readonly needs: Needs;
  readonly packages: ReadonlyMap<string, Element>;
  /** The port's stand-ins for the packages of plugins. */
  readonly standIns: readonly PackageDefinition[];
  readonly extensions: readonly string[];
  /** The files whose DTD is from before Struts 2.5. */
  readonly oldFiles: ReadonlySet<string>;
  readonly dynamicMethodInvocation: boolean;
  /** Only for `loadStrutsApp`, which knows more of Struts' plugins and follows old DTDs. */
  readonly whole: WholeApplication | undefined;
  /** Filled in as actions are translated. */
  readonly openActions: OpenAction[];
}

export function parentNames(element: Element): string[] {
  return splitList(element.attributes.extends ?? '');
}

/** One `<package>`, and what it can see through its parents. */
export class PackageScope {
  /** The package itself, then its ancestors in the XML. */
  readonly line: readonly Element[];

  constructor(
    readonly element: Element,
    readonly translation: Translation,
  ) {
    const line = new Set([element]);
    for (const member of line) {
      for (const parent of parentNames(member).flatMap((name) => translation.packages.get(name) ?? []))
        line.add(parent);
    }
    this.line = [...line];
  }

  get namespace(): string {
    return this.element.attributes.namespace?.trim() ?? '';
  }

  /** The elements at this path in the package and its ancestors, nearest first. */
  visible(...path: string[]): Element[] {
    return this.line.flatMap((member) => childrenOf(member, ...path).reverse());
  }

  hasStandIn(kind: 'interceptors' | 'stacks' | 'resultTypes', name: string): boolean {
    return this.translation.standIns.some((standIn) => Object.hasOwn(standIn[kind] ?? {}, name));
  }
}
