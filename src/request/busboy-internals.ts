import type { EventEmitter } from 'node:events';
import type { BusboyInstance } from '@fastify/busboy';

/** By name in lower case, with one character for each byte. */
export type PartHeaders = Record<string, string[] | undefined>;

/**
 * Shows each part's headers to a listener, which may change them, before busboy reads them. Busboy
 * tells nobody a part's charset, and takes the bytes of every name for UTF-8.
 */
export function onPartHeaders(busboy: BusboyInstance, listener: (headers: PartHeaders) => void): void {
  const { parser } = (busboy as unknown as { _parser: { parser: EventEmitter } })._parser;
  parser.on('part', (part: EventEmitter) => part.prependListener('header', listener));
}
