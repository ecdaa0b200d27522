import type { Endpoint } from '../../invocation/endpoint.js';
import type { Runtime } from '../../invocation/runtime.js';
import { remember } from '../../support/memo.js';
import { KnownAction } from './known-action.js';

export interface ServedEndpoint {
  readonly endpoint: Endpoint;
  readonly namespace: string;
}

/** `orders/{id:\d+}` and `orders/:id` as a link names them. */
function linkName(name: string): string {
  return name.replace(/\{([\w.]+):(?:[^{}]|\{[^{}]*\})+\}/g, '{$1}').replace(/(?<=^|\/):(\w+)/g, '{$1}');
}

const spaceOf = (namespace: string): string => namespace.replace(/^\/+|\/+$/g, '');

/** The application's actions, by the names that templates use for them. */
export class ActionCatalog {
  readonly all: readonly KnownAction[];
  /** Those that have a chain among their results. */
  readonly chaining: readonly KnownAction[];
  readonly namespaces: readonly string[];
  readonly #byName = new Map<string, Map<string, KnownAction[]>>();
  readonly #byEndpoint = new Map<Endpoint, KnownAction>();

  constructor(
    readonly runtime: Runtime,
    served: Iterable<ServedEndpoint>,
    private readonly sampleOf: (endpoint: Endpoint) => object | undefined,
  ) {
    this.all = Array.from(served, ({ endpoint, namespace }) => this.#describe(endpoint, namespace));
    this.namespaces = [...new Set(this.all.map(({ namespace }) => namespace))];
    this.chaining = this.all.filter(({ endpoint }) =>
      [...endpoint.results.values()].some(({ description }) => description.startsWith('chain')),
    );
    for (const action of this.all) {
      const names = remember(this.#byName, spaceOf(action.namespace), () => new Map());
      remember(names, linkName(action.endpoint.name), () => []).push(action);
      this.#byEndpoint.set(action.endpoint, action);
    }
  }

  of(endpoint: Endpoint): KnownAction {
    return remember(this.#byEndpoint, endpoint, () => this.#describe(endpoint, endpoint.namespace));
  }

  namesIn(namespace: string): string[] {
    return [...(this.#byName.get(spaceOf(namespace))?.keys() ?? [])];
  }

  /** All that answer at the name, with whatever verb. A default action answers only to its own name. */
  at(namespace: string, written: string): readonly KnownAction[] {
    const name = written.replace(/![^!/]*$/, '');
    const declared = this.#byName.get(spaceOf(namespace))?.get(linkName(name));
    if (declared !== undefined) return declared;
    const mapping = this.runtime.findAction(namespace, name);
    if (mapping?.name === name) {
      const { endpoint } = mapping;
      return (
        this.#byName.get(spaceOf(mapping.namespace))?.get(linkName(endpoint.name)) ?? [this.of(endpoint)]
      );
    }
    // A link's name is a path, so it may run through a namespace or end in an extension.
    const [, folder, rest] = /^([^/]+)\/(.*)$/.exec(name) ?? [];
    const below = `/${spaceOf(`${spaceOf(namespace)}/${folder}`)}`;
    const isOnTheWay =
      folder !== undefined && this.namespaces.some((each) => `${each}/`.startsWith(`${below}/`));
    if (isOnTheWay) return this.at(below, rest!);
    return /\.\w+$/.test(name) ? this.at(namespace, name.replace(/\.\w+$/, '')) : [];
  }

  #describe(endpoint: Endpoint, namespace: string): KnownAction {
    return new KnownAction(endpoint, namespace, this.runtime, () => this.sampleOf(endpoint));
  }
}
