import type { Field } from '../../binding/shapes.js';
import type { Target } from '../../binding/targets.js';
import type { Invocation } from '../../invocation/invocation.js';
import { classOf } from '../../support/classes.js';
import { remember } from '../../support/memo.js';
import type { Attributes } from '../tags/element.js';
import type { FieldTag, FormContext, FormTheme } from '../themes/form-theme.js';
import { resolveTheme, type ThemeChoice } from '../themes/resolve-theme.js';
import { interned } from './interned.js';
import { NameShape } from './name-shape.js';
import { Place } from './place.js';
import { Property } from './property.js';

/** Requests may choose names and options, so all is dropped when this many characters have been kept. */
const MOST_KEPT = 16_000_000;
const MOST_PLACES_OF_A_NAME = 8;
const OVERHEAD = 2000;

interface Named {
  readonly property: Property;
  readonly places: Place[];
  /** The same name in each subclass. */
  readonly narrowed: Map<Field, Named>;
}

/** Where a call site of a template leads. */
interface SitePlace {
  /** The one that a Struts application gave the call. */
  readonly theme: unknown;
  readonly place: Place;
  /** The row of a name that is written out in full. */
  readonly row: number;
}

/** The places of the forms that have the same endpoint, model, locale, bundles, theme and context. */
export class Places {
  /** The place that was asked for first, the last time. */
  first: Place | undefined;
  readonly bySite = new Map<object, SitePlace>();
  readonly #byName = new Map<string, Named>();

  constructor(
    readonly cache: PlaceCache,
    readonly bundles: Invocation['bundles'],
    readonly formats: Invocation['formats'],
    private readonly theme: FormTheme,
  ) {}

  /** @param actual Where the name leads, if that is in a subclass. */
  find(invocation: Invocation, tag: FieldTag, name: string, options: Attributes, actual?: Target): Place {
    const key = NameShape.keyOf(name);
    const named = this.#byName.get(key) ?? this.#add(invocation, interned(key));
    const narrow = (): Named => this.#named(new Property(invocation, named.property.name, actual));
    const { property, places } =
      actual === undefined ? named : remember(named.narrowed, actual.field, narrow);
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

  #add(invocation: Invocation, key: string): Named {
    const named = this.#named(new Property(invocation, new NameShape(key, this.cache)));
    this.#byName.set(key, named);
    return named;
  }

  #named(property: Property): Named {
    this.cache.spend(OVERHEAD + 4 * property.name.key.length);
    return { property, places: [], narrowed: new Map() };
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
    const context = Object.keys(form).length === 0 ? '' : JSON.stringify(form);
    let found = this.#root;
    for (const key of [endpoint, classOf(action), model && classOf(model), bundles, formats, theme, context])
      found = remember(found.next, key, branch);
    if (found.places === undefined) this.spend(OVERHEAD + context.length);
    return (found.places ??= new Places(this, bundles, formats, theme));
  }

  /** For what is merely nice to have, and so must never cause all to be dropped. */
  spare(characters: number): boolean {
    const hasRoom = this.#kept + characters <= MOST_KEPT / 2;
    if (hasRoom) this.#kept += characters;
    return hasRoom;
  }

  spend(characters: number): void {
    this.#kept += characters;
    if (this.#kept <= MOST_KEPT) return;
    this.#root = branch();
    this.#kept = 0;
  }
}
