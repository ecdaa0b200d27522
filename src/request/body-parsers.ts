import type { Readable } from 'node:stream';
import { UnsupportedMediaTypeException } from '@nestjs/common';
import type { FastifyInstance, FastifyRequest, preParsingHookHandler } from 'fastify';
import { decodeBytes, isKnownCharset } from '../support/decode.js';
import { RequestRefusedError } from '../support/errors.js';
import { quote } from '../support/text.js';
import { charsetOf, decodeForm } from './form-encoding.js';

// Fastify picks a parser by content type for the whole server. To leave the host's routes as they
// are, our routes relabel the bodies that its parsers cannot read, for as long as that choice takes.
const STREAMED = 'application/x-nestjs-actions-stream';
const BUFFERED = 'application/x-nestjs-actions-buffer';

const FORM = 'application/x-www-form-urlencoded';
const READ_BY_US =
  /^(?:(multipart\/form-data)|(application\/x-www-form-urlencoded)|application\/json)\s*(?:;|$)/i;

const trueTypes = new WeakMap<FastifyRequest, string>();
const multipartPayloads = new WeakMap<FastifyRequest, Readable>();

function restoreType(request: FastifyRequest): string | undefined {
  const contentType = trueTypes.get(request);
  if (contentType !== undefined) request.raw.headers['content-type'] = contentType;
  return contentType;
}

/** The unread body of a multipart request. It waits until the guards have let the request in. */
export function multipartPayloadOf(request: FastifyRequest): Readable | undefined {
  return multipartPayloads.get(request);
}

/** Adds our two parsers, and gives the hook that sends a route's bodies to them. */
export function installBodyParsers(fastify: FastifyInstance): preParsingHookHandler {
  const parseJson = fastify.getDefaultJsonParser('error', 'error');
  const hostReadsForms = fastify.hasContentTypeParser(FORM);

  fastify.addContentTypeParser(STREAMED, (request, payload, done) => {
    if (restoreType(request) === undefined) return done(new UnsupportedMediaTypeException());
    multipartPayloads.set(request, payload);
    done(null);
  });
  fastify.addContentTypeParser(BUFFERED, { parseAs: 'buffer' }, (request, body: Buffer, done) => {
    const contentType = restoreType(request);
    if (contentType === undefined) return done(new UnsupportedMediaTypeException());
    const charset = charsetOf(contentType) ?? 'utf-8';
    if (contentType.toLowerCase().startsWith(FORM)) done(null, decodeForm(body.toString('latin1'), charset));
    else void parseJson(request, decodeBytes(body, charset), done);
  });

  return (request, _reply, payload, done) => {
    const contentType = request.raw.headers['content-type'];
    if (contentType === undefined || (contentType === FORM && hostReadsForms)) return done(null, payload);
    const [known, multipart, form] = READ_BY_US.exec(contentType) ?? [];
    if (known === undefined || request.method === 'GET' || request.method === 'HEAD')
      return done(null, payload);
    const charset = charsetOf(contentType) ?? 'utf-8';
    const foreign = !/^utf-?8$/i.test(charset);
    if (foreign && !isKnownCharset(charset)) {
      return done(
        new RequestRefusedError('E_CHARSET', `The charset ${quote(charset)} is unknown. Send UTF-8.`),
      );
    }
    if (multipart !== undefined || foreign || (form !== undefined && !hostReadsForms)) {
      trueTypes.set(request, contentType);
      request.raw.headers['content-type'] = multipart === undefined ? BUFFERED : STREAMED;
    }
    done(null, payload);
  };
}
