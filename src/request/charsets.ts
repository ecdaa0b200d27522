import { decodeUtf8, decoderFor } from '../support/decode.js';
import { RequestRefusedError } from '../support/errors.js';
import { quote } from '../support/text.js';

/** Refuses bytes that are not valid in its charset. */
export type RequestDecoder = (bytes: Buffer) => string;

function invalid(charset: string, what: string): never {
  throw new RequestRefusedError(
    'E_BAD_BODY',
    `The ${what} is not valid ${charset}. Name its charset in the Content-Type.`,
  );
}

const UTF8_FORM: RequestDecoder = (bytes) => decodeUtf8(bytes) ?? invalid('UTF-8', 'form');

/** Refuses a charset that is unknown. With none, it is UTF-8. */
export function requestDecoder(charset: string | undefined, what: string = 'form'): RequestDecoder {
  if (charset === undefined && what === 'form') return UTF8_FORM;
  const decode = charset === undefined ? decodeUtf8 : decoderFor(charset);
  if (decode === undefined)
    throw new RequestRefusedError('E_CHARSET', `The charset ${quote(charset!)} is unknown. Send UTF-8.`);
  return (bytes) => decode(bytes) ?? invalid(charset ?? 'UTF-8', what);
}
