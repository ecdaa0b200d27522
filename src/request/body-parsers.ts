import type { Readable } from 'node:stream';
import type { FastifyInstance, FastifyReply, FastifyRequest, preParsingHookHandler } from 'fastify';
import { isUtf8Label } from '../support/decode.js';
import { useRouteParsers, type BodyParser, type ParserDone } from '../support/fastify-internals.js';
import { requestDecoder } from './charsets.js';
import { formBody } from './form-body.js';
import { charsetOf, sentForm } from './form-encoding.js';

const FORM = 'application/x-www-form-urlencoded';
const READ_BY_US =
  /^(?:(multipart\/form-data)|(application\/x-www-form-urlencoded)|application\/json)\s*(?:;|$)/i;
const PAYLOAD = Symbol('multipart payload');

type Parsed = FastifyRequest & { [PAYLOAD]?: Readable | undefined; rawBody?: Buffer | undefined };

/** The unread body of a multipart request. It waits until the guards have let the request in. */
export function multipartPayloadOf(request: Parsed): Readable | undefined {
  return request[PAYLOAD];
}

/** For a request that goes through the router again. */
export function copyBody(from: Parsed, to: Parsed, unread: boolean): void {
  to.body = from.body;
  to.rawBody = from.rawBody;
  if (unread) to[PAYLOAD] = from[PAYLOAD];
}

/** Older releases of Fastify do not catch what a parser throws. */
function parser<P>(
  asBuffer: boolean,
  bodyLimit: number,
  parse: (request: Parsed, payload: P, done: ParserDone) => unknown,
): BodyParser {
  const fn = (request: FastifyRequest, payload: P, done: ParserDone): unknown => {
    let outcome: Parameters<ParserDone> | undefined;
    let finish: ParserDone = (...given) => void (outcome = given);
    let pending: unknown;
    try {
      pending = parse(request, payload, (error, body) => finish(error, body));
    } catch (error) {
      outcome = [error as Error];
    }
    finish = done;
    if (outcome !== undefined) done(...outcome);
    return pending;
  };
  return { asString: false, asBuffer, bodyLimit, fn };
}

function keepPayload(request: Parsed, payload: Readable, done: ParserDone): void {
  // An unknown charset is refused before the guards, as for the other bodies.
  requestDecoder(charsetOf(request.headers['content-type']!));
  request[PAYLOAD] = payload;
  done(null);
}

/** The host's parser still reads JSON, once its bytes are known to be UTF-8. */
function jsonParser(host: BodyParser): BodyParser {
  return parser(true, host.bodyLimit, (request, bytes: Buffer, done) => {
    const charset = charsetOf(request.headers['content-type']!);
    const text = requestDecoder(charset, 'JSON body')(bytes);
    const recoded = charset === undefined || isUtf8Label(charset) ? bytes : Buffer.from(text);
    const pending = host.fn(request, (host.asString ? text : recoded) as never, done);
    // A signature is checked against the bytes that were sent.
    if (recoded !== bytes) request.rawBody = bytes;
    return pending;
  });
}

/**
 * The hook that gives an action's route its own parsers for forms and multipart bodies.
 * @param supply Gives a request a body that was read earlier, and says whether it did.
 */
export function bodyParsingHook(
  fastify: FastifyInstance,
  defaultCharset: string | undefined,
  supply: (request: FastifyRequest, reply: FastifyReply) => boolean,
): preParsingHookHandler {
  const bodyLimit = fastify.initialConfig.bodyLimit!;
  const multipart = parser(false, bodyLimit, keepPayload);
  const form = parser(true, bodyLimit, (request, bytes: Buffer, done) => {
    // As Nest's own parsers do under its option rawBody.
    request.rawBody = bytes;
    done(null, formBody(request, sentForm(bytes, request.headers['content-type']!, defaultCharset)));
  });
  const choose = (contentType: string, host: BodyParser | undefined): BodyParser | undefined => {
    const [known, isMultipart, isForm] =
      contentType === FORM ? [FORM, undefined, FORM] : (READ_BY_US.exec(contentType) ?? []);
    if (isMultipart !== undefined) return multipart;
    if (isForm !== undefined)
      return host === undefined || host.bodyLimit <= bodyLimit
        ? form
        : { ...form, bodyLimit: host.bodyLimit };
    return known !== undefined && host !== undefined && (host.asString || host.asBuffer)
      ? jsonParser(host)
      : host;
  };
  const parsers = { choose, supply };
  return (request, _reply, payload, done) => {
    useRouteParsers(request, parsers);
    done(null, payload);
  };
}
