export { readProperties } from './i18n/properties.js';
export { loadStrutsXml, type StrutsXmlOptions } from './struts/load.js';
export type { StrutsProblem } from './struts/report.js';
