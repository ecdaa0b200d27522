import { readFileSync } from 'node:fs';
import { Properties } from 'properties-file/parser';
import { decodeFile } from '../support/decode.js';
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
