import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { Properties } from 'properties-file/parser';
import { decodeFile, markedCharset } from '../support/decode.js';
import { ConfigurationError, messageOf } from '../support/errors.js';

/**
 * Reads a Java `.properties` file in UTF-8 or Latin-1, with or without a byte-order mark.
 *
 * @example readProperties('messages_de.properties').get('title')
 */
export function readProperties(file: string | URL): Map<string, string> {
  try {
    const entries = new Properties(decodeFile(readFileSync(file))).getProperties();
    return new Map(entries.map(({ key, value }) => [key, value]));
  } catch (error) {
    throw new ConfigurationError([{ place: String(file), message: messageOf(error) }]);
  }
}

/** Not UTF-8, and yet in a script that Latin-1 lacks, or partly in UTF-8. */
export function isProbablyMisread(file: string, locale: string): boolean {
  const bytes = readFileSync(file);
  if (isUtf8(bytes) || markedCharset(bytes) !== undefined) return false;
  return (
    new Intl.Locale(locale).maximize().script !== 'Latn' ||
    /[\xc2-\xdf][\x80-\x9f]|\xc3[\xa0-\xbf]|[\xe0-\xef][\x80-\xbf]{2}/.test(bytes.toString('latin1'))
  );
}
