import type { FastifyRequest } from 'fastify';
import { addField, newFields, type EncodedForm, type FieldVisitor, type Fields } from './form-encoding.js';

/** From this size on, an object with every name costs more than a request with an accessor does. */
const LARGE_BYTES = 2048;
const UNREAD = Symbol('unread form');

type WithForm = FastifyRequest & { [UNREAD]?: UnreadForm | undefined };

function fieldsOf(form: Pick<EncodedForm, 'forEach'>): Fields {
  const fields = newFields();
  form.forEach((name, value) => addField(fields, name, value));
  return fields;
}

/** A large form that nobody has asked for as `request.body`, and so nobody has changed. */
export class UnreadForm {
  /** Names and values in turn, until their first use. The request may outlive that by far. */
  #texts: string[] | undefined;

  /** Decodes at once, so that bad bytes are refused before the guards, as in a small form. */
  constructor(private readonly encoded: EncodedForm) {
    const texts: string[] = (this.#texts = []);
    encoded.forEach((name, value) => texts.push(name, value));
  }

  mayHave(name: string): boolean {
    return this.#texts?.includes(name) ?? true;
  }

  forEach(visit: FieldVisitor): void {
    const texts = this.#texts;
    if (texts === undefined) return this.encoded.forEach(visit);
    this.#texts = undefined;
    for (let at = 0; at < texts.length; at += 2) visit(texts[at]!, texts[at + 1]!);
  }
}

/** What a parser is to give Fastify for a form. A large one becomes plain data when `request.body` is first read. */
export function formBody(request: WithForm, form: EncodedForm): unknown {
  if (form.byteLength < LARGE_BYTES) return fieldsOf(form);
  const unread = (request[UNREAD] = new UnreadForm(form));
  const settle = (value: unknown): unknown => {
    request[UNREAD] = undefined;
    Object.defineProperty(request, 'body', { value, writable: true });
    return value;
  };
  Object.defineProperty(request, 'body', {
    configurable: true,
    enumerable: true,
    get: () => settle(fieldsOf(unread)),
    set(value: unknown) {
      // Fastify sets what the parser gave it.
      if (value !== unread) settle(value);
    },
  });
  return unread;
}

export function unreadFormOf(request: WithForm): UnreadForm | undefined {
  return request[UNREAD];
}
