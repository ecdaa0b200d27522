import type { ActionCatalog } from './action-catalog.js';
import type { KnownAction } from './known-action.js';
import { optionOf, type TagCall } from './tag-call.js';
import { keysInPlaceOf, type TagScope } from './tag-checks.js';

/** What every value stack has, or an exception puts there. */
const STANDING_NAMES =
  'action parameters request session application attr locale exception exceptionStack actionErrors actionMessages fieldErrors';

/** What one view can count on, with its layouts and partials. */
export class StartUpScope implements TagScope {
  readonly namespaces: readonly string[];
  /** Set while the calls are inside a loop or a function, where anything may be on top of the stack. */
  nested = false;
  readonly #variables = new Set(STANDING_NAMES.split(' '));
  #hasOtherBundles = false;

  constructor(
    readonly catalog: ActionCatalog,
    readonly shownBy: readonly KnownAction[],
  ) {
    this.namespaces = [...new Set(shownBy.map(({ namespace }) => namespace))];
  }

  get #isOpen(): boolean {
    return this.shownBy.some((action) => action.hasUnknownModel);
  }

  /** Takes in what a call leaves for the later ones. */
  note(call: TagCall): void {
    const variable =
      call.tag === 'set' && typeof call.args[0] === 'string' ? call.args[0] : optionOf(call, 'var');
    if (typeof variable === 'string') this.#variables.add(variable);
    if (call.tag === 'i18n') this.#hasOtherBundles = true;
  }

  keysInPlaceOf(key: string): Iterable<string> | undefined {
    const { catalog, shownBy } = this;
    const { translator } = catalog.runtime;
    const bundles =
      this.#isOpen || this.#hasOtherBundles
        ? translator.allBundles
        : shownBy.flatMap(({ endpoint, model }) =>
            translator.searchPath(endpoint.type, model, endpoint.packageName),
          );
    return keysInPlaceOf(key, bundles);
  }

  namesInPlaceOf(name: string): readonly string[] | undefined {
    const { catalog, shownBy } = this;
    const mayBeThere =
      this.nested ||
      this.#isOpen ||
      this.#variables.has(name) ||
      catalog.runtime.registry.constants.has(name) ||
      shownBy.some((action) => action.mayHave(name)) ||
      // The earlier actions of a chain are on the stack too.
      catalog.chaining.some((action) => action.mayHave(name) || action.hasUnknownModel);
    return mayBeThere
      ? undefined
      : shownBy.flatMap((action) => action.properties.filter((each) => !action.isScalar(each)));
  }
}
