import { readFileSync } from 'node:fs';
import { Properties } from 'properties-file/parser';
import { readFileText, type FileText } from '../support/decode.js';
import { ConfigurationError, messageOf } from '../support/errors.js';

interface PropertiesFile {
  readonly entries: Map<string, string>;
  readonly source: FileText;
}

/** @param legacy The charset of a file that is not UTF-8. */
export function readPropertiesFile(file: string | URL, legacy?: string): PropertiesFile {
  try {
    const source = readFileText(readFileSync(file), { legacy });
    const properties = new Properties(source.text).getProperties();
    return { entries: new Map(properties.map(({ key, value }) => [key, value])), source };
  } catch (error) {
    throw new ConfigurationError([{ place: String(file), message: messageOf(error) }]);
  }
}

/**
 * Reads a Java `.properties` file in UTF-8 or Latin-1, with or without a byte-order mark.
 *
 * @example readProperties('messages_de.properties').get('title')
 */
export function readProperties(file: string | URL): Map<string, string> {
  return readPropertiesFile(file).entries;
}
