import { suggest } from '../../support/text.js';
import type { Report } from '../report.js';
import type { Element } from './elements.js';

/** By tag, and the root's first: the attributes (`!` where required), then the children. */
export type Schema = ReadonlyMap<string, readonly [attributes: string, children: string]>;

/** What the DTDs from 2.0 to 6.x allow, together. */
const STRUTS_XML: Schema = new Map([
  ['struts', ['order', 'package include bean constant bean-selection unknown-handler-stack']],
  [
    'package',
    [
      'name! extends namespace abstract final strict-method-invocation',
      'result-types interceptors default-interceptor-ref default-action-ref default-class-ref ' +
        'global-results global-allowed-methods global-exception-mappings action',
    ],
  ],
  ['include', ['file!', '']],
  ['constant', ['name! value!', '']],
  ['result-types', ['', 'result-type']],
  ['result-type', ['name! class! default', 'param']],
  ['interceptors', ['', 'interceptor interceptor-stack']],
  ['interceptor', ['name! class!', 'param']],
  ['interceptor-stack', ['name!', 'interceptor-ref']],
  ['interceptor-ref', ['name!', 'param']],
  ['default-interceptor-ref', ['name!', 'param']],
  ['default-action-ref', ['name!', '']],
  ['default-class-ref', ['class!', '']],
  ['global-results', ['', 'result']],
  ['global-allowed-methods', ['', '']],
  ['global-exception-mappings', ['', 'exception-mapping']],
  ['action', ['name! class method', 'param result interceptor-ref exception-mapping allowed-methods']],
  ['result', ['name type', 'param']],
  ['exception-mapping', ['name exception! result!', '']],
  ['allowed-methods', ['', '']],
  ['param', ['name!', '']],
]);

/** In the DTDs, but with no counterpart here. */
const UNSUPPORTED = new Map([
  ['bean', 'Make it a Nest provider if the application needs it.'],
  ['bean-selection', 'Make it a Nest provider if the application needs it.'],
  [
    'unknown-handler-stack',
    'Use a default action or a wildcard for unknown names, and a result named * for unknown results.',
  ],
]);
const PASSED_OVER = new Set(['converter', 'externalReferenceResolver']);

const words = (text: string): string[] => text.split(' ').filter(Boolean);

export function checkSchema(element: Element, report: Report, schema = STRUTS_XML): void {
  const { tag, attributes, children } = element;
  const remedy = UNSUPPORTED.get(tag);
  if (remedy !== undefined) {
    return report.warn(
      element,
      `<${[tag, attributes.name ?? attributes.class].filter(Boolean).join(' ')}> is not supported. ${remedy}`,
    );
  }
  if (!schema.has(tag))
    return report.error(element, `It starts with <${tag}>, where <${[...schema.keys()][0]}> belongs.`);
  const [attributeList, childList] = schema.get(tag)!.map(words) as [string[], string[]];
  const known = attributeList.map((name) => name.replace('!', ''));
  for (const name of known) {
    if (attributeList.includes(`${name}!`) && attributes[name] === undefined)
      report.error(element, `<${tag}> needs the attribute ${name}.`);
  }
  for (const name of Object.keys(attributes).filter(
    (each) => !known.includes(each) && !/^(?:xmlns|xsi:)/.test(each),
  )) {
    if (PASSED_OVER.has(name)) report.warn(element, `The attribute ${name} of <${tag}> is not supported.`);
    else report.error(element, `<${tag}> has no attribute ${name}. ${suggest(name, known)}`);
  }
  for (const child of children) {
    if (childList.includes(child.tag)) checkSchema(child, report, schema);
    else if (child.tag === 'param')
      report.warn(child, `The parameter ${child.attributes.name} of <${tag}> is not supported.`);
    else report.error(child, `<${child.tag}> is not known inside <${tag}>. ${suggest(child.tag, childList)}`);
  }
}
