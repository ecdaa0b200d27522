import { encodeText } from '../routing/links.js';

/** A header can hold only printable ASCII, so anything else, such as a line break, is percent-encoded. */
export function headerText(text: string): string {
  return text.replace(/[^\x20-\x7e]+/g, encodeText);
}
