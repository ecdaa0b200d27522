import { simpleName } from '../../../compiler/class-registry.js';
import type { JavaType } from '../java-types.js';

/** One of Java's own types, as TypeScript has it. */
export interface Scalar {
  readonly code: string;
  /** What `@Bindable` is told. */
  readonly binding?: string;
  /** What a field holds when it has no initial value. */
  readonly zero?: string;
}

const row = (names: string, scalar: Scalar): [string, Scalar][] =>
  names.split(' ').map((name) => [name, scalar]);

const SCALARS = new Map([
  ...row('String CharSequence Character char UUID', { code: 'string', binding: 'String' }),
  ...row('StringBuffer StringBuilder Locale', { code: 'string' }),
  ...row('int short byte', { code: 'number', binding: 'Int', zero: '0' }),
  ...row('Integer Short Byte', { code: 'number', binding: 'Int' }),
  ...row('long', { code: 'number', binding: 'Long', zero: '0' }),
  ...row('Long', { code: 'number', binding: 'Long' }),
  ...row('double float', { code: 'number', binding: 'Double', zero: '0' }),
  ...row('Double Float BigDecimal', { code: 'number', binding: 'Double' }),
  ...row('Number', { code: 'number', binding: 'Number' }),
  ...row('BigInteger', { code: 'bigint', binding: 'BigInt' }),
  ...row('boolean', { code: 'boolean', binding: 'Boolean', zero: 'false' }),
  ...row('Boolean', { code: 'boolean', binding: 'Boolean' }),
  ...row('Date Timestamp Calendar GregorianCalendar Instant LocalDate LocalDateTime', {
    code: 'Date',
    binding: 'Date',
  }),
  ...row('ZonedDateTime OffsetDateTime DateTime', { code: 'Date', binding: 'Date' }),
  ...row('void', { code: 'void' }),
  ...row('Object Serializable', { code: 'unknown', binding: 'String' }),
]);

const PLATFORM = /^(?:javax?|jakarta|org\.joda|org\.apache\.struts2|com\.opensymphony)\./;
/** The commonest of those that need no import, or that come with a star. */
const UNQUALIFIED =
  /^(?:File|Class|Enum|Thread|Random|Iterator|Comparable|TimeZone|URL|Pattern|\w+(?:Format|Stream|Reader|Writer)|HttpSession|(?:Http)?Servlet\w+|ActionContext)$/;
const COLLECTIONS: readonly (readonly ['list' | 'set' | 'map', RegExp])[] = [
  [
    'list',
    /^(?:\[\]|(?:Array|Linked|CopyOnWriteArray)?List|Collection|Iterable|Vector|Stack|Queue|(?:Array)?Deque)$/,
  ],
  ['set', /^(?:Hash|LinkedHash|Tree|Sorted|Navigable|Enum)?Set$/],
  [
    'map',
    /^(?:(?:Hash|LinkedHash|Tree|Sorted|Navigable|Enum|Concurrent|ConcurrentHash|Session)?Map|Hashtable|Properties)$/,
  ],
];

/** Its simple name, unless it is known to be from elsewhere than Java and Struts. */
export function platformName({ name }: JavaType): string {
  return !name.includes('.') || PLATFORM.test(name) ? simpleName(name) : '';
}

export function scalarOf(type: JavaType): Scalar | undefined {
  return type.isVariable ? undefined : SCALARS.get(platformName(type));
}

export function collectionOf(type: JavaType): 'list' | 'set' | 'map' | undefined {
  return COLLECTIONS.find(([, names]) => names.test(platformName(type)))?.[0];
}

/** The type of its items, or of a map's values. Undefined where the collection is raw. */
export function itemOf(type: JavaType): JavaType | undefined {
  return type.args[collectionOf(type) === 'map' ? 1 : 0];
}

export function isOfPlatform(type: JavaType): boolean {
  return (
    PLATFORM.test(type.name) ||
    UNQUALIFIED.test(type.name) ||
    (scalarOf(type) ?? collectionOf(type)) !== undefined
  );
}

export function isFile(type: JavaType): boolean {
  const item = collectionOf(type) === 'list' ? itemOf(type) : type;
  return item !== undefined && /^(?:File|UploadedFile)$/.test(platformName(item));
}

export const isLogger = ({ name }: JavaType): boolean => /^(?:Log|Logger)$/.test(simpleName(name));
