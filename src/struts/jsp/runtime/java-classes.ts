import { isSettable, readMember, writeMember } from '../el/members.js';
import { textOf } from '../el/values.js';
import { HttpRequest } from './http-request.js';
import type { TemplatePart } from './template-part.js';

export interface BeanOptions {
  readonly class?: unknown;
  readonly beanName?: unknown;
  readonly type?: unknown;
  readonly scope?: unknown;
}

const JAVA_BEANS: readonly [RegExp, () => object][] = [
  [/^java\.util\.Date$/, () => new Date()],
  [/^java\.util\.(?:\w*Map|Hashtable|Properties)$/, () => new Map()],
  [/^java\.util\.(?:\w*List|Vector)$/, () => []],
  [/^java\.util\.\w*Set$/, () => new Set()],
];

/** An instance of a ported class, or of what stands for one of Java's own. */
export function newBean(part: TemplatePart, className: string): object {
  const type = part.site.app.findClass(className);
  const bean =
    type === undefined ? JAVA_BEANS.find(([pattern]) => pattern.test(className))?.[1]() : new type();
  if (bean === undefined)
    throw part.notPorted(`The class ${className} is not ported. Add it to the option classes.`);
  return bean;
}

/** `<jsp:useBean>`. True if the bean had to be made. */
export function useBean(part: TemplatePart, id: string, options: BeanOptions): boolean {
  const scope = part.scope(options.scope);
  const found = scope === part.scope('request') ? part.requestAttribute(id) : scope.get(id);
  if (found !== undefined && found !== null) return false;
  const name = textOf(options.class ?? options.beanName);
  if (name === '') throw new Error(`There is no bean "${id}" in its scope, and no class to make one from.`);
  scope.set(id, name === 'java.lang.String' ? '' : newBean(part, name));
  return true;
}

function beanNamed(part: TemplatePart, name: string): object {
  const bean = part.findAttribute(name);
  if (typeof bean !== 'object' || bean === null) throw new Error(`There is no bean "${name}" in any scope.`);
  return bean;
}

export function getProperty(part: TemplatePart, name: string, property: string): unknown {
  return readMember(beanNamed(part, name), property) ?? 'null';
}

/** `<jsp:setProperty>`. With no value it takes a parameter, and `*` takes all that the bean has a property for. */
export function setProperty(
  part: TemplatePart,
  name: string,
  property: string,
  options: { readonly value?: unknown; readonly param?: unknown },
): void {
  const bean = beanNamed(part, name);
  if ('value' in options) return writeMember(bean, property, options.value);
  const request = new HttpRequest(part);
  const properties =
    property === '*' ? request.getParameterNames().filter((each) => isSettable(bean, each)) : [property];
  for (const each of properties) {
    const values = request.getParameterValues(textOf(options.param) || each) ?? [''];
    const current = readMember(bean, each);
    if (
      Array.isArray(current)
        ? values.join('') !== ''
        : values[0] !== '' && (typeof current !== 'object' || current === null)
    )
      writeMember(bean, each, Array.isArray(current) ? values : values[0]);
  }
}

/** What is registered for `com.shop.Tools@name`. A class that a page imports with `*` is known by its last part. */
export function findStatic<T>(table: ReadonlyMap<string, T>, member: string): T | undefined {
  const name = table.has(member) ? member : [...table.keys()].find((key) => key.endsWith(`.${member}`));
  return name === undefined ? undefined : table.get(name);
}
