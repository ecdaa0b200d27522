const GLOBAL = `accesskey autocapitalize autocorrect autofocus class contenteditable dir draggable enterkeyhint
  exportparts hidden id inert inputmode is itemid itemprop itemref itemscope itemtype lang nonce part popover
  role slot spellcheck style tabindex title translate writingsuggestions`;
const OF_CONTROLS = `accept alpha alt autocomplete capture checked colorspace cols command commandfor dirname
  disabled for form formaction formenctype formmethod formnovalidate formtarget height list max maxlength min
  minlength multiple name pattern placeholder popovertarget popovertargetaction readonly required rows size src
  step type value width wrap`;
const OF_FORMS_AND_LINKS =
  'action download enctype href hreflang method novalidate ping referrerpolicy rel target';
const OBSOLETE_OR_OF_ONE_BROWSER =
  'align border charset incremental orient passwordrules results rev switch usemap webkitdirectory';

/** The attributes of the elements that tags write. */
export const HTML_ATTRIBUTES: ReadonlySet<string> = new Set(
  [GLOBAL, OF_CONTROLS, OF_FORMS_AND_LINKS, OBSOLETE_OR_OF_ONE_BROWSER].join(' ').split(/\s+/),
);
