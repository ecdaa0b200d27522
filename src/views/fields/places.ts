import type { Invocation } from '../../invocation/invocation.js';
import { classOf } from '../../support/classes.js';
import { remember } from '../../support/memo.js';
import type { Attributes } from '../tags/element.js';
import type { FieldTag, FormContext, FormTheme } from '../themes/form-theme.js';
import { resolveTheme, type ThemeChoice } from '../themes/resolve-theme.js';
import { NameShape, interned } from './name-shape.js';
import { Place } from './place.js';
import { Property } from './property.js';

/** Requests may choose names and options, so all is dropped when this many characters have been kept. */
const MOST_KEPT = 16_000_000;
const MOST_PLACES_OF_A_NAME = 8;
const OVERHEAD = 1000;

interface Named {
  readonly property: Property;
  readonly places: Place[];
}

/** The places of the forms that have the same endpoint, model, locale, bundles, theme and context. */
export class Places {
  /** The place that was asked for first, the last time. */
  first: Place | undefined;
  readonly #byName = new Map<string, Named>();

  constructor(
    readonly cache: PlaceCache,
    readonly bundles: Invocation['bundles'],
    readonly formats: Invocation['formats'],
    private readonly theme: FormTheme,
  ) {}

  find(invocation: Invocation, tag: FieldTag, name: string, options: Attributes): Place {
    const key = NameShape.keyOf(name);
    let named = this.#byName.get(key);
    if (named === undefined) {
      named = { property: new Property(invocation, interned(key)), places: [] };
      this.#byName.set(named.property.name.key, named);
      this.cache.spend(OVERHEAD + 4 * key.length);
    }
    const { property, places } = named;
    const known = places.find((place) => place.tag === tag && place.matches(options));
    if (known !== undefined) return known;
    const similar = places.findIndex((place) => place.tag === tag && place.resembles(options));
    const theme = options.theme === undefined ? this.theme : resolveTheme(options.theme as ThemeChoice);
    const place = new Place(tag, property, theme, options, places[similar]);
    if (!place.reusable) return place;
    if (similar !== -1) places.splice(similar, 1);
    if (places.unshift(place) > MOST_PLACES_OF_A_NAME) places.pop();
    this.cache.spend(place.size);
    return place;
  }
}

/** A tree of maps, with one level for each thing that a place depends on. */
interface Branch {
  readonly next: Map<unknown, Branch>;
  places?: Places;
}

const branch = (): Branch => ({ next: new Map() });

/** What an application's field tags have worked out. */
export class PlaceCache {
  #root = branch();
  #kept = 0;

  placesFor(invocation: Invocation, theme: FormTheme, form: FormContext): Places {
    const { endpoint, action, model, bundles, formats } = invocation;
    const context = Object.entries(form).length === 0 ? '' : JSON.stringify(form);
    let found = this.#root;
    for (const key of [endpoint, classOf(action), model && classOf(model), bundles, formats, theme, context])
      found = remember(found.next, key, branch);
    if (found.places === undefined) this.spend(OVERHEAD + context.length);
    return (found.places ??= new Places(this, bundles, formats, theme));
  }

  spend(characters: number): void {
    this.#kept += characters;
    if (this.#kept <= MOST_KEPT) return;
    this.#root = branch();
    this.#kept = 0;
  }
}
