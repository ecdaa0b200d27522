import type { FastifyRequest } from 'fastify';
import { addField, newFields, type EncodedForm, type FieldVisitor, type Fields } from './form-encoding.js';

/** From this size on, an object with every name costs more than a request with an accessor does. */
const LARGE_BYTES = 2048;
const BATCH_LENGTH = 1024;
const UNREAD = Symbol('unread form');

type WithForm = FastifyRequest & { [UNREAD]?: UnreadForm | undefined };

function fieldsOf(form: Pick<EncodedForm, 'forEach'>): Fields {
  const fields = newFields();
  form.forEach((name, value) => addField(fields, name, value));
  return fields;
}

/** A large form that nobody has asked for as `request.body`, and so nobody has changed. */
export class UnreadForm {
  /** Names and values in turn, until their first use. One list for all would be slow to grow. */
  #batches: string[][] | undefined;

  /** Decodes at once, so that bad bytes are refused before the guards, as in a small form. */
  constructor(private readonly encoded: EncodedForm) {
    let texts: string[] = [];
    const batches = (this.#batches = [texts]);
    encoded.forEach((name, value) => {
      if (texts.length === BATCH_LENGTH) batches.push((texts = []));
      texts.push(name, value);
    });
  }

  mayHave(name: string): boolean {
    return this.#batches?.some((texts) => texts.includes(name)) ?? true;
  }

  forEach(visit: FieldVisitor): void {
    const batches = this.#batches;
    if (batches === undefined) return this.encoded.forEach(visit);
    this.#batches = undefined;
    for (const texts of batches)
      for (let at = 0; at < texts.length; at += 2) visit(texts[at]!, texts[at + 1]!);
  }
}

function settle(request: WithForm, value: unknown): unknown {
  request[UNREAD] = undefined;
  Object.defineProperty(request, 'body', { value, writable: true });
  return value;
}

// One for all requests: V8 keeps an accessor's functions, and all that they hold, until a full collection.
const LAZY_BODY = {
  configurable: true,
  enumerable: true,
  get(this: WithForm): unknown {
    return settle(this, fieldsOf(this[UNREAD]!));
  },
  set(this: WithForm, value: unknown): void {
    // Fastify sets what the parser gave it.
    if (value !== this[UNREAD]) settle(this, value);
  },
};

/** What a parser is to give Fastify for a form. A large one becomes plain data when `request.body` is first read. */
export function formBody(request: WithForm, form: EncodedForm): unknown {
  if (form.byteLength < LARGE_BYTES) return fieldsOf(form);
  request[UNREAD] = new UnreadForm(form);
  Object.defineProperty(request, 'body', LAZY_BODY);
  return request[UNREAD];
}

export function unreadFormOf(request: WithForm): UnreadForm | undefined {
  return request[UNREAD];
}
