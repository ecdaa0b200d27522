import { decodeUtf8, decoderFor } from '../support/decode.js';
import { RequestRefusedError } from '../support/errors.js';
import { quote } from '../support/text.js';

/** Refuses bytes that are not valid in its charset. */
export type RequestDecoder = (bytes: Buffer) => string;

/** Refuses a charset that is unknown. */
export function requestDecoder(charset: string = 'UTF-8', what: string = 'form'): RequestDecoder {
  const decode = charset === 'UTF-8' ? decodeUtf8 : decoderFor(charset);
  if (decode === undefined)
    throw new RequestRefusedError('E_CHARSET', `The charset ${quote(charset)} is unknown. Send UTF-8.`);
  return (bytes) => {
    const text = decode(bytes);
    if (text !== undefined) return text;
    throw new RequestRefusedError(
      'E_BAD_BODY',
      `The ${what} is not valid ${charset}. Name its charset in the Content-Type.`,
    );
  };
}
