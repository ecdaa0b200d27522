/** The safer defaults that `strict` turns on. An action can turn each one back. */
export interface StrictRules {
  /** Any request but GET, HEAD and OPTIONS needs a token, and a form that posts gets one by itself. */
  readonly token: boolean;
  /** A cross-site POST is refused. */
  readonly sameSite: boolean;
  /** `input` and `invalid.token` are 422, and htmx gets a status that it swaps in. */
  readonly statuses: boolean;
  /** Messages survive a redirect. */
  readonly flash: boolean;
  /** An emptied field that held a value becomes null. */
  readonly emptyAsNull: boolean;
  /** An optional nested object that was left wholly blank stays absent. */
  readonly blankAsAbsent: boolean;
  /** A refused step leaves a model in the session as it was. */
  readonly restoreModel: boolean;
  /** Numbers and dates follow the visitor's region, with the nearest bundle's texts. */
  readonly regionalFormats: boolean;
  /** A NUL in text is a field error. */
  readonly refuseNul: boolean;
  /** `json()` needs a `root` or a model. */
  readonly jsonRoot: boolean;
  /** A field takes its box type and `inputmode` from its type and rules. */
  readonly boxTypes: boolean;
  /** Built-in messages are in the visitor's language, and name the field by its label. */
  readonly translatedMessages: boolean;
  /** htmx and Turbo frames get a view without its layout. */
  readonly fragments: boolean;
  /** A mistake that start-up finds in a template stops it. */
  readonly checkedTemplates: boolean;
}

/** `true` or `false` for all the rules, or the ones that differ. */
export type StrictOption = boolean | Partial<StrictRules>;

/** @internal */
export function allRules(on: boolean): StrictRules {
  return {
    token: on,
    sameSite: on,
    statuses: on,
    flash: on,
    emptyAsNull: on,
    blankAsAbsent: on,
    restoreModel: on,
    regionalFormats: on,
    refuseNul: on,
    jsonRoot: on,
    boxTypes: on,
    translatedMessages: on,
    fragments: on,
    checkedTemplates: on,
  };
}
