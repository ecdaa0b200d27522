import type { SafeHtml } from '../../action/html.js';
import { withoutIndexes } from '../../request/path.js';
import { NO_ATTRIBUTES, type Attributes } from '../tags/element.js';
import type { Page } from '../tags/page.js';
import { splitOptions } from '../tags/tag-options.js';
import type { Field, FieldTag } from '../themes/form-theme.js';
import { lengthConstraints, type Box } from './boxes.js';
import type { Choices } from './choices.js';
import { numberMarker } from './markers.js';
import { LIVE_OPTIONS, type Place } from './place.js';

/** What a tag makes of its field's value. */
export interface Shown {
  readonly value?: string | undefined;
  readonly checked?: boolean;
  /** The checkbox stands for one item of a list, so no rule can ask for it to be ticked. */
  readonly inList?: boolean;
  readonly choices?: Choices;
  /** In place of the usual one. */
  readonly box?: Box | undefined;
  /** Markup that lets binding make up for what the browser does to this value. */
  readonly marker?: string | undefined;
  /** Shown after the field's errors. */
  readonly warning?: string | undefined;
}

/** The texts of a field that differ between rows and requests, or stand-ins for them. */
export interface FieldTexts {
  readonly name: string;
  readonly options: Attributes;
  readonly value: string | undefined;
  readonly marker: string | undefined;
  /** What sets its id apart from an earlier field's. */
  readonly idSuffix: string;
  readonly errors: readonly string[];
}

const INPUT_TYPES: Partial<Record<FieldTag, string>> = {
  hidden: 'hidden',
  checkbox: 'checkbox',
  checkboxlist: 'checkbox',
  radio: 'radio',
  file: 'file',
};

/** The bundle key of the label, unless the template gave the label itself. */
export function labelKey({ theme, property }: Place, { label, key }: Attributes): string | undefined {
  if (label !== undefined && label !== null) return undefined;
  if (typeof key === 'string') return key;
  return theme.labelsByName && property.name.key !== '' ? withoutIndexes(property.name.key) : undefined;
}

function labelOf({ invocation }: Page, place: Place, options: Attributes): string | SafeHtml | undefined {
  const key = labelKey(place, options);
  if (key === undefined) return (options.label ?? undefined) as string | SafeHtml | undefined;
  return options.key === undefined ? invocation.findText(key) : invocation.getText(key);
}

function constraintsOf({ tag, property }: Place, { inList }: Shown): Attributes {
  const { required, mustBeTrue } = property.constraints;
  if (tag === 'textarea') return { required, ...lengthConstraints(property) };
  if (tag === 'checkbox') return { required: inList !== true && mustBeTrue };
  return tag === 'file' || tag === 'hidden' || tag === 'label'
    ? NO_ATTRIBUTES
    : { required: tag !== 'checkboxlist' && required };
}

/** Decides all that a theme is told. This is the slow way, which a stencil takes once. */
export function describeField(page: Page, place: Place, texts: FieldTexts, shown: Shown): Field {
  const { tag, theme, property } = place;
  const { value, errors } = texts;
  const invalid = errors.length > 0;
  const given = Object.entries(texts.options).filter(([key]) => !LIVE_OPTIONS.has(key));
  const { options, attributes } = splitOptions(tag, Object.fromEntries(given), {}, invalid);
  const name = texts.name || undefined;
  const form = page.form.context;
  const ownId = options.id ?? undefined;
  const defaultId = ownId === undefined ? theme.fieldId(name, form) : undefined;
  const id = ownId === undefined ? defaultId && defaultId + texts.idSuffix : String(ownId);
  const [hintId, errorId] = [`${id}--hint`, `${id}--error`];
  const hint = options.hint as Field['hint'];
  const box = shown.box ?? place.box;
  const described = [attributes['aria-describedby'], hint !== undefined && hintId, invalid && errorId];
  const withAria = {
    'aria-invalid': invalid || undefined,
    ...attributes,
    'aria-describedby': described.filter(Boolean).join(' ') || undefined,
    ...(box && { type: box.type }),
  };
  return {
    tag,
    type: box?.type ?? INPUT_TYPES[tag],
    name,
    id,
    value,
    checked: shown.checked === true,
    label: labelOf(page, place, options),
    hint,
    errors,
    hintId,
    errorId,
    constraints: box?.constraints ?? constraintsOf(place, shown),
    required: property.constraints.required === true,
    attributes:
      tag === 'hidden'
        ? { ...attributes, 'aria-invalid': undefined, 'aria-describedby': undefined }
        : withAria,
    options,
    markers:
      name === undefined || options.disabled
        ? ''
        : (texts.marker ?? (box?.kind === 'number' ? numberMarker(name) : '')),
    form,
  };
}
