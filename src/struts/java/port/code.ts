const WIDTH = 110;

export type Lines = readonly string[];

export function stringCode(text: string): string {
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\(.)|'/g, (whole, letter?: string) => (letter === '"' ? '"' : whole === "'" ? "\\'" : whole));
  return `'${escaped.replace(/[\u2028\u2029]/g, (char) => `\\u${char.charCodeAt(0).toString(16)}`)}'`;
}

export function literalCode(value: string | number | boolean): string {
  return typeof value === 'string' ? stringCode(value) : String(value);
}

export function keyCode(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : stringCode(name);
}

export function indent(lines: Lines): string[] {
  return lines.flatMap((line) => line.split('\n')).map((line) => line && `  ${line}`);
}

/** On one line if that fits, and else an item to a line. */
export function listCode(open: string, items: readonly string[], close: string, taken = 12): string {
  const pad = open.endsWith('{') && items.length > 0 ? ' ' : '';
  const line = open + pad + items.join(', ') + pad + close;
  if (items.length === 0 || (line.length + taken <= WIDTH && !line.includes('\n'))) return line;
  return [open, ...indent(items.map((item) => `${item},`)), close].join('\n');
}

/** Leaves out the entries that have no code. */
export function objectCode(entries: Readonly<Record<string, string | undefined>>): string {
  const items = Object.entries(entries).flatMap(([key, code]) =>
    code === undefined ? [] : code === key ? key : `${keyCode(key)}: ${code}`,
  );
  return listCode('{', items, '}', 20);
}

export function block(head: string, body: Lines): string[] {
  return body.length === 0 ? [`${head} {}`] : [`${head} {`, ...indent(body), '}'];
}

/** With an empty line between them. */
export function paragraphs(groups: readonly Lines[]): string[] {
  return groups
    .filter((group) => group.length > 0)
    .flatMap((group, index) => (index === 0 ? group : ['', ...group]));
}

/** The name itself if it is free, and else with a number. */
export function freeName(name: string, isTaken: (name: string) => boolean): string {
  let number = 1;
  while (isTaken(number === 1 ? name : name + number)) number++;
  return number === 1 ? name : name + number;
}

const KEYWORDS = new Set(
  (
    'any arguments await bigint debugger delete eval export function in let never number object of string symbol ' +
    'typeof undefined unknown var with yield'
  ).split(' '),
);

/** Java allows it as a name, and TypeScript not for a variable or a class. */
export const isKeyword = (name: string): boolean => KEYWORDS.has(name);
