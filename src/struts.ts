export { readProperties } from './i18n/properties.js';
export { loadStrutsApp } from './struts/app/load-app.js';
export type { StrutsAppOptions } from './struts/app/options.js';
export type { JspOptions, JspTag, JspTagContext } from './struts/jsp/jsp-options.js';
export { loadStrutsXml, type StrutsXmlOptions } from './struts/xml/load.js';
export type { StrutsProblem } from './struts/report.js';
export type { FieldValidator, ValidatorContext } from './struts/validators/custom-validator.js';
export { Validation, type ValidationOptions } from './struts/validators/decorator.js';
