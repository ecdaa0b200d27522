export { readProperties } from './i18n/properties.js';
export { loadStrutsXml, type StrutsXmlOptions } from './struts/xml/load.js';
export type { StrutsProblem } from './struts/report.js';
