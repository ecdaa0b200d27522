import type { FastifyRequest } from 'fastify';
import { limitExceeded, type Limits } from '../action/limits.js';
import { isNothing, isObject, type Bag } from '../support/classes.js';
import { RequestRefusedError } from '../support/errors.js';
import { quote } from '../support/text.js';
import { applyBoxMarkers } from './box-markers.js';
import { UnreadForm } from './form-body.js';
import { EncodedForm, isJsonType } from './form-encoding.js';
import { Parameters, ROWS_MARKER, type Hint } from './parameters.js';
import { childPath, firstStep, parsePath } from './path.js';

const NOT_ASCII = /[\x80-\xff]/;

function isScalar(value: unknown): boolean {
  return !isObject(value) && !isNothing(value);
}

/** JSON.parse has already rounded a larger integer; the exponent keeps it from passing as exact. */
function scalarText(value: unknown): string {
  return typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER
    ? value.toExponential()
    : String(value);
}

function hintFor(values: readonly unknown[]): Hint | undefined {
  return values.some((value) => typeof value === 'number') ? 'machine' : undefined;
}

/** Turns nested bodies into the names that a form would send, so that one binder serves both. */
class Flattener {
  readonly parameters = new Parameters();
  #count = 0;

  constructor(private readonly limits: Limits) {}

  addAll(source: Bag | EncodedForm | UnreadForm): void {
    if (source instanceof EncodedForm || source instanceof UnreadForm)
      source.forEach((name, value) => this.#put(name, value));
    else for (const name in source) this.#add(name, source[name], 0);
  }

  #add(name: string, value: unknown, depth: number): void {
    if (depth > this.limits.depth) throw this.#tooDeep(name);
    if (typeof value === 'string') return this.#put(name, value);
    if (isNothing(value)) return this.#put(name, []);
    if (!isObject(value)) return this.#put(name, scalarText(value), hintFor([value]));
    if (!Array.isArray(value)) {
      const entries = Object.entries(value);
      if (entries.length === 0) this.#put(name, [], 'json-object');
      for (const [key, item] of entries) this.#add(childPath(name, key), item, depth + 1);
    } else if (value.length > 0 && value.every(isScalar)) {
      this.#put(name, value.map(scalarText), hintFor(value));
    } else {
      this.#put(name, [], 'json-list');
      value.forEach((item: unknown, index) => this.#add(`${name}[${index}]`, item, depth + 1));
    }
  }

  #put(name: string, values: string | string[], hint?: Hint): void {
    const { limits } = this;
    this.#count += typeof values === 'string' ? 1 : values.length || 1;
    if (this.#count > limits.parameters)
      throw limitExceeded(limits, 'parameters', 'The request has too many parameters');
    if (name.length > limits.nameLength)
      throw limitExceeded(limits, 'nameLength', `The name ${quote(name)} is too long`);
    // A step takes two characters or more, so short names need no look.
    if (name.length > 2 * limits.depth && (parsePath(name)?.length ?? 0) - 1 > limits.depth)
      throw this.#tooDeep(name);
    this.parameters.append(name, values, hint);
  }

  #tooDeep(name: string): RequestRefusedError {
    return limitExceeded(this.limits, 'depth', `${quote(name)} is nested too deeply`);
  }
}

/** Over HTTP/2, Node hands over raw bytes in a URL as Latin-1, though clients that send them mean UTF-8. */
function queryOf(request: FastifyRequest): Bag | EncodedForm | undefined {
  const { url } = request;
  const start = url.indexOf('?');
  if (start === -1) return undefined;
  return NOT_ASCII.test(url)
    ? new EncodedForm(Buffer.from(url.slice(start + 1), 'latin1'), 'utf-8')
    : (request.query as Bag);
}

/** The query's values, then the body's. */
export function readParameters(request: FastifyRequest, body: unknown, limits: Limits): Parameters {
  const flattener = new Flattener(limits);
  const { parameters } = flattener;
  const query = queryOf(request);
  if (query !== undefined) flattener.addAll(query);
  if (isObject(body) && !Array.isArray(body) && !ArrayBuffer.isView(body)) {
    flattener.addAll(body);
    if (isJsonType(request.headers['content-type']))
      parameters.jsonFields = new Set(Object.keys(body).map(firstStep));
  } else if (body !== undefined && isJsonType(request.headers['content-type'])) {
    throw new RequestRefusedError('E_BAD_BODY', 'A JSON body must be an object whose keys name the fields.');
  }
  applyBoxMarkers(parameters);
  for (const [list] of parameters.takeMarkers(ROWS_MARKER))
    if (!parameters.has(list)) parameters.set(list, [], 'rows');
  return parameters;
}
