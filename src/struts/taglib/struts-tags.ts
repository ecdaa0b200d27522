import type { JspWriter, TagLibrary } from '../jsp/translation/tag-library.js';
import { CONTROL_TAGS } from './control-tags.js';
import { DATA_TAGS } from './data-tags.js';
import { FORM_TAGS } from './form-tags.js';
import { LINK_TAGS } from './link-tags.js';
import { MARKUP_TAGS } from './markup-tags.js';
import { translateCollected } from './params.js';

/** Struts' own tags, each as the call on `s` that a person would write in Eta. */
export const STRUTS_TAGS: TagLibrary<JspWriter> = {
  uri: '/struts-tags',
  spellings: /(?:^|\/)struts-tags(?:\.tld)?$/,
  tags: {
    ...CONTROL_TAGS,
    ...DATA_TAGS,
    ...FORM_TAGS,
    ...LINK_TAGS,
    ...MARKUP_TAGS,
    param: translateCollected,
    optgroup: translateCollected,
  },
};
