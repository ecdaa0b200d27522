import type { JavaProject } from '../java/java-project.js';
import type { Port } from '../java/port/port.js';
import type { PortedClass } from '../java/port/ported-class.js';
import { annotationOf, type JavaMethod } from '../java/syntax/syntax-tree.js';
import { textAt } from '../web/web-xml.js';
import { childrenOf, type Element } from '../xml/elements.js';

export interface PortedFilter {
  readonly name: string;
  readonly ported: PortedClass;
  /** Only where web.xml does not have them. */
  readonly urlPatterns?: readonly string[];
}

/** Well-known filters that turn no request away: those of Struts and layouts, encodings, ORM sessions, caches and statistics. */
const LETS_ALL_PASS = [
  /^(?:org\.apache\.(?:struts2\.(?:dispatcher|sitemesh|tiles)|tiles)|com\.opensymphony|org\.sitemesh|org\.displaytag|org\.extremecomponents|ro\.isdc\.wro)\./,
  /^org\.springframework\.(?:orm\.|web\.multipart\.|web\.filter\.(?:CharacterEncoding|RequestContext|HiddenHttpMethod|ShallowEtagHeader)Filter$)/,
  /^(?:org\.apache\.catalina\.filters\.(?:SetCharacterEncoding|Expires|AddDefaultCharset)Filter|net\.sf\.ehcache\.constructs\.web\..*|com\.alibaba\.druid\.support\.http\.WebStatFilter)$/,
];
/** All that a filter for encodings or headers calls. */
const HARMLESS_CALL =
  /^(?:doFilter(?:Internal)?|[gs]et(?:CharacterEncoding|ContentType)|(?:set|add)(?:Date|Int)?Header|get(?:Method|InitParameter)|equals(?:IgnoreCase)?|currentTimeMillis|is(?:Debug|Trace)Enabled|println|debug|info|trace)$/;

function alwaysGoesOn({ body }: JavaMethod): boolean {
  const goesOn = body?.statements.some((each) => each.kind === 'call' && each.name.startsWith('doFilter'));
  return goesOn === true && !body!.exits && body!.calls.every((name) => HARMLESS_CALL.test(name));
}

/** Only a filter that is known to let every request through may be left out. Any other may be the login check. */
function letsAllPass(className: string, { sources, types }: JavaProject): boolean {
  const type = sources.find(className);
  if (type === undefined) return LETS_ALL_PASS.some((pattern) => pattern.test(className));
  const line = types.lineage(type);
  const methods = line.flatMap((each) => each.methods).filter(({ name }) => name.startsWith('doFilter'));
  const [library] = line.at(-1)!.superclass ? types.supertypes(line.at(-1)!) : [];
  const isPlainBase =
    library === undefined ||
    /(?:^|\.)(?:HttpServlet|HttpFilter|GenericFilter(?:Bean)?|OncePerRequestFilter)$/.test(library.name);
  return (
    methods.every(alwaysGoesOn) &&
    (isPlainBase ? methods.length > 0 : LETS_ALL_PASS.some((pattern) => pattern.test(library.name)))
  );
}

/** The filters of web.xml in the order of their mappings, and then those of `@WebFilter`. */
export function portFilters(webXml: Element | undefined, port: Port): PortedFilter[] {
  const { sources, constants } = port.java;
  const all = (tag: string): Element[] => (webXml === undefined ? [] : childrenOf(webXml, tag));
  const names = new Set(all('filter-mapping').map((mapping) => textAt(mapping, 'filter-name') ?? ''));
  const declared = [...names].flatMap((name) => {
    const filter = all('filter').find((each) => textAt(each, 'filter-name') === name);
    const className = filter && textAt(filter, 'filter-class');
    return !className || letsAllPass(className, port.java)
      ? []
      : { name, ported: port.add(className, 'filter', filter) };
  });
  const annotated = sources.classes.flatMap((type) => {
    const annotation = annotationOf(type, 'WebFilter');
    if (annotation === undefined || letsAllPass(type.fullName, port.java)) return [];
    const patterns = ['value', 'urlPatterns'].flatMap(
      (key) => constants.textsOf(annotation, key, type) ?? '/*',
    );
    return {
      name: type.name,
      ported: port.add(type.fullName, 'filter', type),
      urlPatterns: patterns.length > 0 ? patterns : ['/*'],
    };
  });
  return [...declared, ...annotated];
}

/** One filter stands for all that a web.xml outside the web root may have. */
export function unreadFilters(file: string | undefined, port: Port): PortedFilter[] {
  if (file === undefined) return [];
  return [
    { name: 'web.xml', ported: port.add('WebXmlFilters', 'filter', { file, line: 1 }), urlPatterns: ['/*'] },
  ];
}
