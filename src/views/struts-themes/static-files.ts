const COMMON = `.label, .errorLabel { font-style: italic }
.errorLabel, .checkboxErrorLabel, .errorMessage, .required { color: red }
.errorMessage { font-weight: bold }
.tdLabel, .tdLabelTop, .tdCheckboxLabel, .tdCheckboxInput, .tdErrorMessage, .tdCheckboxErrorMessage { vertical-align: top }
.tdLabelTop, .tdInput, .tdCheckboxInput, .tdCheckboxErrorMessage, .align-left { text-align: left }
.tdLabel, .tdCheckboxLabel, .formButton, .align-right { text-align: right }
.tdErrorMessage, .tdTransferSelect, .align-center { text-align: center }
.tdTransferSelect { vertical-align: middle }
.align-justify { text-align: justify }
`;

/** By theme, what gives its forms the look that they have in Struts. */
export const STYLE_SHEETS: ReadonlyMap<string, string> = new Map([
  ['xhtml', COMMON],
  ['css_xhtml', `${COMMON}.label { float: left; width: 30% }\n`],
]);

export const styleSheetPath = (theme: string): string => `/static/${theme}/styles.css`;

export const UTILS_PATH = '/static/utils.js';

/** The helpers that applications' scripts expect after the head tag. */
export const UTILS_SCRIPT = `var StrutsUtils = {
  addOnLoad: (listener) => addEventListener('load', listener),
  addEventListener: (element, name, listener, capture) => element.addEventListener(name, listener, capture),
};
`;
