import type * as TypeScript from 'typescript';
import { loadFromCli } from './host-packages.js';

const typescript = (): typeof TypeScript => loadFromCli<typeof TypeScript>('typescript');

function parse(text: string): TypeScript.SourceFile {
  const ts = typescript();
  return ts.createSourceFile('source.ts', text, ts.ScriptTarget.Latest, true);
}

/** The calls of a function, or of a method with that name. */
function callsOf(file: TypeScript.SourceFile, name: string): TypeScript.CallExpression[] {
  const ts = typescript();
  const calls: TypeScript.CallExpression[] = [];
  const visit = (node: TypeScript.Node): void => {
    if (ts.isCallExpression(node) && `.${node.expression.getText()}`.endsWith(`.${name}`)) calls.push(node);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return calls;
}

function insert(text: string, at: number, addition: string): string {
  return text.slice(0, at) + addition + text.slice(at);
}

function indentAt(text: string, at: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', at) + 1))![0];
}

/** Packages go before the project's own files. */
export function addImport(text: string, name: string, from: string): string {
  const ts = typescript();
  const imports = parse(text).statements.filter(ts.isImportDeclaration);
  if (imports.some((each) => new RegExp(`\\b${name}\\b`).test(each.importClause?.getText() ?? '')))
    return text;
  const earlier = imports.findLast(
    (each) => from.startsWith('.') || each.moduleSpecifier.getText()[1] !== '.',
  );
  const line = `import { ${name} } from '${from}';`;
  return earlier === undefined ? `${line}\n${text}` : insert(text, earlier.end, `\n${line}`);
}

/** Adds to the `imports` of the file's `@Module`. Undefined if they are not a plain list. */
export function addModuleImport(text: string, entry: string): string | undefined {
  const ts = typescript();
  const metadata = callsOf(parse(text), 'Module')[0]?.arguments[0];
  if (metadata === undefined || !ts.isObjectLiteralExpression(metadata)) return undefined;
  const imports = metadata.properties.find((each) => each.name?.getText() === 'imports');
  if (imports === undefined)
    return addModuleImport(insert(text, metadata.getStart() + 1, '\n  imports: [],'), entry);
  if (!ts.isPropertyAssignment(imports) || !ts.isArrayLiteralExpression(imports.initializer))
    return undefined;
  const list = imports.initializer;
  const outer = indentAt(text, imports.getStart());
  const kept = text.slice(list.getStart() + 1, list.end - 1).trim();
  const comma = list.elements.length > 0 && !list.elements.hasTrailingComma;
  if (comma) return addModuleImport(insert(text, list.elements.end, ','), entry);
  const lines = [...(kept === '' ? [] : [kept]), `${entry.replaceAll('\n', `\n${outer}  `)},`];
  const inside = lines.map((line) => `\n${outer}  ${line}`).join('');
  return `${text.slice(0, list.getStart())}[${inside}\n${outer}]${text.slice(list.end)}`;
}

/** Puts a Fastify adapter at this place among the arguments of each such call. Undefined if there is none. */
export function addAdapter(text: string, callee: string, place: number): string | undefined {
  const calls = callsOf(parse(text), callee);
  if (calls.length === 0) return undefined;
  let changed = text;
  for (const { arguments: args } of calls.toReversed()) {
    const adapter = 'new FastifyAdapter()';
    if (place > 0) changed = insert(changed, args[place - 1]!.end, `, ${adapter}`);
    else changed = insert(changed, args.pos, args.length === 0 ? adapter : `${adapter}, `);
  }
  return addImport(changed, 'FastifyAdapter', '@nestjs/platform-fastify');
}
