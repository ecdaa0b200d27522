export { readProperties } from './i18n/properties.js';
export { loadStrutsApp, type StrutsAppOptions } from './struts/app/load-app.js';
export { loadStrutsXml, type StrutsXmlOptions } from './struts/xml/load.js';
export type { StrutsProblem } from './struts/report.js';
export type { FieldValidator, ValidatorContext } from './struts/validators/custom-validator.js';
export { Validation, type ValidationOptions } from './struts/validators/decorator.js';
