import { capitalize } from '../support/text.js';

/** `firstName` and `first_name` as `First name`, for a field that has no label. */
export function inWords(property: string): string {
  const spaced = property.replace(/(?<=[a-z\d])[A-Z](?=[a-z]|$)/g, (letter) => ` ${letter.toLowerCase()}`);
  return capitalize(spaced.replaceAll('_', ' ').trim());
}
