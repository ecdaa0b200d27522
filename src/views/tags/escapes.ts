import { SafeHtml, escapeHtml } from '../../action/html.js';
import { asFlag } from './element.js';

type Flag = boolean | string | undefined;

/** Applied in this order, as in Struts. */
export interface EscapeOptions {
  /** False prints the text as markup. */
  readonly escapeHtml?: Flag;
  /** The old spelling of `escapeHtml`. */
  readonly escape?: Flag;
  /** For between the quotes of a string in a script. */
  readonly escapeJavaScript?: Flag;
  readonly escapeXml?: Flag;
  readonly escapeCsv?: Flag;
}

const CONTROLS: Readonly<Record<string, string>> = { '\b': 'b', '\t': 't', '\n': 'n', '\f': 'f', '\r': 'r' };

/** `<!--` would keep a browser from seeing the end of the script. */
function forScript(text: string): string {
  return text.replace(/["'\\/]|(?<=<)!|[^ -~]/g, (char) => {
    if (char >= ' ' && char <= '~') return `\\${char}`;
    return `\\${CONTROLS[char] ?? `u${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`}`;
  });
}

function forCsv(text: string): string {
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function escapesHtml(options: EscapeOptions): boolean {
  return asFlag(options.escapeHtml ?? options.escape) !== false;
}

export function hasOtherEscape({ escapeJavaScript, escapeXml, escapeCsv }: EscapeOptions): boolean {
  return asFlag(escapeJavaScript) === true || asFlag(escapeXml) === true || asFlag(escapeCsv) === true;
}

/** Plain text stays text, which the engine escapes. */
export function escaped(text: string, options: EscapeOptions): string | SafeHtml {
  if (!hasOtherEscape(options)) return escapesHtml(options) ? text : new SafeHtml(text);
  const inScript = asFlag(options.escapeJavaScript) === true;
  let markup = escapesHtml(options) ? escapeHtml(text) : text;
  // A script does not read entities, so there an apostrophe gets a backslash.
  if (inScript) markup = forScript(escapesHtml(options) ? markup.replaceAll('&#39;', "'") : markup);
  if (asFlag(options.escapeXml) === true) markup = escapeHtml(markup);
  return new SafeHtml(asFlag(options.escapeCsv) === true ? forCsv(markup) : markup);
}
