import type { Declaration } from '../syntax/syntax-tree.js';
import type { Lines } from './code.js';

/** What an editor writes above an accessor, and says nothing. */
const GENERATED =
  /^(?:@return(?: the \w+\.?)?|@param \w+(?: the \w+ to set\.?)?|the \w+ to set\.?|\{@inheritDoc\}|\(non-Javadoc\)|@see \S+#.*|)$/;

/** Its lines, moved to the left as far as they go. */
function dedented(text: string): string[] {
  const lines = text
    .split(/[\n\u2028\u2029]/)
    .map((line) => line.replace(/^[ \t]+/, (space) => space.replaceAll('\t', '    ')).trimEnd());
  const margin = Math.min(...lines.filter(Boolean).map((line) => /^ */.exec(line)![0].length));
  return lines.map((line) => line.slice(margin));
}

/** Java that is kept to be read. */
export function javaComment(text: string): string[] {
  return dedented(text).map((line) => `// ${line}`.trimEnd());
}

/** Comments as they were. TypeScript would take some of them for orders. */
export function keptComments(comments: readonly string[]): string[] {
  return comments.flatMap((comment) => {
    const lines = dedented(comment.replace(/^(\s*)\/\/\/(?=\s*<)/, '$1//').replaceAll('@ts-', '@ ts-'));
    if (lines[0]!.trimStart().startsWith('//'))
      return lines.map((line) => line.trim().replace(/^(?!\/\/)/, '// '));
    return lines.map((line, index) => (index === 0 ? line.trimStart() : line.replace(/^\s*\*/, ' *')));
  });
}

export function saysSomething(comment: string): boolean {
  return comment.split('\n').some(
    (line) =>
      !GENERATED.test(
        line
          .replace(/^\s*(?:\/\*+|\*(?!\/)|\/\/)?|\*\/\s*$/g, '')
          .trim()
          .replace(/\s+/g, ' '),
      ),
  );
}

/** Annotations whose meaning is in the new code or in the configuration, or that have none here. */
const SPENT =
  /^(?:Override|SuppressWarnings|Serial|StrutsParameter|Autowired|Resource|Inject|Qualifier|Controller|Component|Service|Repository|Named|Scope|Data|Getter|Setter|\w+ArgsConstructor|Slf4j|Actions?|Results?|Namespaces?|ParentPackage|ResultPath|(?:Default)?InterceptorRefs?|ExceptionMappings?|AllowedMethods|WebFilter)$/;

/** The annotations that nothing has taken over, such as JPA's, for whoever ports the rest. */
export function keptAnnotations(
  { annotations }: Pick<Declaration, 'annotations'>,
  isPorted: (name: string) => boolean,
): Lines {
  return annotations
    .filter(({ name }) => !SPENT.test(name) && !isPorted(name))
    .flatMap(({ text }) => javaComment(text));
}
