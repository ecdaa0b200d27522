import type { Readable } from 'node:stream';
import { UnsupportedMediaTypeException } from '@nestjs/common';
import type { FastifyInstance, FastifyRequest, preParsingHookHandler } from 'fastify';
import { decodeBytes, isKnownCharset, isUtf8Label } from '../support/decode.js';
import { RequestRefusedError } from '../support/errors.js';
import { quote } from '../support/text.js';
import { EncodedForm, charsetOf, isJsonType } from './form-encoding.js';
import { lazyBody } from './lazy-body.js';

// Fastify picks a parser by content type for the whole server. To leave the host's routes as they
// are, our routes relabel the bodies that we read ourselves, for as long as that choice takes.
const STREAMED = 'application/x-nestjs-actions-stream';
const BUFFERED = 'application/x-nestjs-actions-buffer';

const FORM = 'application/x-www-form-urlencoded';
const READ_BY_US =
  /^(?:(multipart\/form-data)|(application\/x-www-form-urlencoded)|application\/json)\s*(?:;|$)/i;

const TRUE_TYPE = Symbol('content type');

type Relabelled = FastifyRequest & { [TRUE_TYPE]?: string; rawBody?: Buffer };

const multipartPayloads = new WeakMap<FastifyRequest, Readable>();

function relabel(request: Relabelled, label: string): void {
  request[TRUE_TYPE] = request.raw.headers['content-type'];
  request.raw.headers['content-type'] = label;
}

function restoreType(request: Relabelled): string {
  const contentType = request[TRUE_TYPE];
  if (contentType === undefined) throw new UnsupportedMediaTypeException();
  return (request.raw.headers['content-type'] = contentType);
}

/** The unread body of a multipart request. It waits until the guards have let the request in. */
export function multipartPayloadOf(request: FastifyRequest): Readable | undefined {
  return multipartPayloads.get(request);
}

const chooseParser: preParsingHookHandler = (request, _reply, payload, done) => {
  const contentType = request.raw.headers['content-type'];
  if (contentType === undefined || request.method === 'GET' || request.method === 'HEAD')
    return done(null, payload);
  if (contentType === FORM) {
    relabel(request, BUFFERED);
    return done(null, payload);
  }
  const [known, multipart, form] = READ_BY_US.exec(contentType) ?? [];
  const charset = charsetOf(contentType) ?? 'utf-8';
  const foreign = known !== undefined && !isUtf8Label(charset);
  if (foreign && !isKnownCharset(charset)) {
    return done(
      new RequestRefusedError('E_CHARSET', `The charset ${quote(charset)} is unknown. Send UTF-8.`),
    );
  }
  if (multipart !== undefined) relabel(request, STREAMED);
  else if (form !== undefined || foreign) relabel(request, BUFFERED);
  done(null, payload);
};

/** Adds our two parsers, and gives the hook that sends a route's bodies to them. */
export function installBodyParsers(fastify: FastifyInstance): preParsingHookHandler {
  const parseJson = fastify.getDefaultJsonParser('error', 'error');
  fastify.addContentTypeParser(STREAMED, (request, payload, done) => {
    restoreType(request);
    multipartPayloads.set(request, payload);
    done(null);
  });
  fastify.addContentTypeParser(BUFFERED, { parseAs: 'buffer' }, (request: Relabelled, body: Buffer, done) => {
    let parsed: unknown;
    try {
      const contentType = restoreType(request);
      const charset = contentType === FORM ? undefined : charsetOf(contentType);
      // As Nest's own parsers do under its option rawBody.
      request.rawBody = body;
      if (contentType !== FORM && isJsonType(contentType))
        return void parseJson(request, decodeBytes(body, charset!), done);
      parsed = lazyBody(
        new EncodedForm(body, charset === undefined || isUtf8Label(charset) ? undefined : charset),
      );
    } catch (error) {
      return done(error as Error);
    }
    done(null, parsed);
  });
  return chooseParser;
}
