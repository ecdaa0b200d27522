import { quote } from '../../support/text.js';
import { CLOSED_TAG_OPTIONS, OPEN_TAG_OPTIONS } from '../tags/data-tag-options.js';
import { TAG_OPTIONS } from '../tags/tag-options.js';
import { HTML_ATTRIBUTES } from './html-attributes.js';
import { nearest, type Mistake } from './mistake.js';
import { optionsOf, type TagCall } from './tag-call.js';

type OptionsByTag = Readonly<Record<string, Iterable<string>>>;

/** The tags whose other options become attributes. */
const OPEN: OptionsByTag = { ...TAG_OPTIONS, ...OPEN_TAG_OPTIONS, errorSummary: TAG_OPTIONS.actionerror };
const CLOSED: OptionsByTag = { ...CLOSED_TAG_OPTIONS, textHtml: CLOSED_TAG_OPTIONS.text, token: ['name'] };

/** `data-id`, `hx-get`, `@click`, `x-on:click`, `onclick`, and hyperscript's `_`. */
const OWN_ATTRIBUTE = /[^A-Za-z\d]|^on[a-z]{3}/i;

/** Other frameworks' helpers take a name first, as in `textfield('email')`. */
function textForOptions({ tag, args: [first] }: TagCall): Mistake | undefined {
  const takesOnlyOptions =
    tag === 'url' || tag === 'a' || (Object.hasOwn(TAG_OPTIONS, tag) && tag !== 'fielderror');
  if (typeof first !== 'string' || !takesOnlyOptions) return undefined;
  const option = /^(?:url|a|form)$/.test(tag) ? 'action' : /^(?:submit|reset)$/.test(tag) ? 'label' : 'name';
  return {
    problem: `s.${tag}() takes an object of options, not a text.`,
    remedy: () => `Write s.${tag}({ ${option}: ${quote(first)} }).`,
  };
}

export function unknownOptions(call: TagCall): Mistake[] {
  const misplaced = textForOptions(call);
  if (misplaced !== undefined) return [misplaced];
  const takesAttributes = Object.hasOwn(OPEN, call.tag);
  const known = [...((takesAttributes ? OPEN[call.tag] : CLOSED[call.tag]) ?? [])];
  if (known.length === 0) return [];
  const isAttribute = (name: string): boolean =>
    OWN_ATTRIBUTE.test(name) || HTML_ATTRIBUTES.has(name.toLowerCase());
  return Object.keys(optionsOf(call))
    .filter((name) => !known.includes(name) && !(takesAttributes && isAttribute(name)))
    .map((name) => ({
      problem: `s.${call.tag}() has no option ${quote(name)}${takesAttributes ? ', and HTML no such attribute' : ''}.`,
      remedy: () => {
        const slip = nearest(name, takesAttributes ? [...known, ...HTML_ATTRIBUTES] : known);
        return takesAttributes && !slip.startsWith('Did')
          ? `An attribute of your own needs a hyphen, as in data-${name}.`
          : slip;
      },
    }));
}
