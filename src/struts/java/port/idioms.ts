import type { Body, Expression, JavaMethod, Statement } from '../syntax/syntax-tree.js';

/** What making an instance of a type argument takes, with its logging. */
const REFLECTION =
  /^(?:getClass|getGenericSuperclass|getSuperclass|getActualTypeArguments|get(?:Declared)?Constructor|newInstance|forName|cast|get(?:Type|Simple)?Name|getMessage|printStackTrace|println|debug|info|warn|error)$/;

/** `name` of `name` or `this.name`. */
export function fieldNameOf(path: readonly string[]): string | undefined {
  return path.length === 1 || (path.length === 2 && /^(?:this|super)$/.test(path[0]!))
    ? path.at(-1)
    : undefined;
}

const nameIn = (value: Expression | undefined): string | undefined =>
  value?.kind === 'name' ? fieldNameOf(value.path) : undefined;

/** The value of `if (field == null) field = value;`. */
function madeIfNull(statement: Statement, field: string): Expression | undefined {
  if (statement.kind !== 'if' || statement.test.kind !== 'binary' || statement.test.operator !== '==')
    return undefined;
  const { operands } = statement.test;
  const [only, ...others] = statement.body;
  const asksIfNull =
    operands.some((each) => nameIn(each) === field) &&
    operands.some((each) => each.kind === 'literal' && each.value === null);
  const isMade = only?.kind === 'assign' && fieldNameOf(only.target) === field && only.value.kind === 'new';
  return asksIfNull && isMade && others.length === 0 ? only.value : undefined;
}

/** The field that a method only returns, and the value that it first gives to it if it has none. */
export function returnedField({
  body,
  parameters,
}: JavaMethod): { name: string; initial?: Expression } | undefined {
  const [last, first, ...more] = body?.statements.toReversed() ?? [];
  const name = last?.kind === 'return' && parameters.length === 0 ? nameIn(last.value) : undefined;
  if (name === undefined || more.length > 0) return undefined;
  const initial = first && madeIfNull(first, name);
  return first === undefined || initial !== undefined ? { name, initial } : undefined;
}

/** The field that the statement gives a parameter to. */
export function fieldGiven(statement: Statement | undefined, { parameters }: JavaMethod): string | undefined {
  const isParameter = (path: readonly string[]): boolean =>
    path.length === 1 && parameters.some(({ name }) => name === path[0]);
  const isCopy =
    statement?.kind === 'assign' && statement.value.kind === 'name' && isParameter(statement.value.path);
  return isCopy && !isParameter(statement.target) ? fieldNameOf(statement.target) : undefined;
}

/** The field that a method only sets. It may then return `this`. */
export function assignedField(method: JavaMethod): string | undefined {
  const [first, ...rest] = method.body?.statements ?? [];
  const isPlain = rest.every(
    (each) => each.kind === 'return' && (each.value === undefined || nameIn(each.value) === 'this'),
  );
  return isPlain && method.parameters.length === 1 ? fieldGiven(first, method) : undefined;
}

/** Whether all that it does is to find the class of a type argument, and perhaps to make an instance of that. */
export function isReflection(body: Body | undefined): body is Body {
  return (
    body !== undefined &&
    body.calls.includes('getGenericSuperclass') &&
    body.calls.every((name) => REFLECTION.test(name))
  );
}
