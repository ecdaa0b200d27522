import { Dog, Point, User } from './values.js';

function print(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (value instanceof Date) return value.toISOString().slice(0, 10);
  if (value instanceof User) return `user(${print(value.name)},${print(value.age)})`;
  if (value instanceof Dog) return `dog(${print(value.name)})`;
  if (value instanceof Point) return `point(${value.x},${value.y})`;
  if (Array.isArray(value) || value instanceof Set) return [...value].map(print).join('|');
  if (!(value instanceof Map)) return String(value);
  const entries = [...value].sort(([a], [b]) => (String(a) < String(b) ? -1 : 1));
  return entries.map(([key, item]) => `${key}:${print(item)}`).join('|');
}

export const viewFunctions = {
  line: (key: string, value: unknown) => `${key}=${print(value)}\n`,
  tokenValue: (fields: unknown) => /value="([^"]*)">$/.exec(String(fields))![1],
};
