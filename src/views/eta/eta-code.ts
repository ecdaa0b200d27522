import type { CallSite } from '../tags/call-site.js';
import { etaTokens } from './eta-internals.js';
import { siteCode } from './site-code.js';

/** A template as JavaScript statements, which print through an `EtaFrame` named `__eta`. */
export interface EtaCode {
  readonly body: string;
  /** Only what stands in tags. */
  readonly script: string;
  /** The template's line for each line of the body. */
  readonly lines: readonly number[];
  /** What the body means by `__sites`. */
  readonly sites: readonly CallSite[];
}

const LINE_BREAK = /\r\n?|\n/g;
const NO_VALUE = /^(?:\/\*(?:[^*]|\*(?!\/))*\*\/\s*)*$/;

/** A tag that prints may hold nothing, or only a comment. */
export function valueCode(code: string): string {
  return NO_VALUE.test(code) ? `${code}''` : code;
}

/** Counts lines up to offsets that only grow. */
export function lineCounter(source: string): (offset: number) => number {
  const breaks = Array.from(source.matchAll(LINE_BREAK), ({ index }) => index);
  let passed = 0;
  return (offset) => {
    while (passed < breaks.length && breaks[passed]! < offset) passed++;
    return passed + 1;
  };
}

/**
 * Nothing is put between two tags of code, since `else` or `case` may follow. So the line is noted only
 * inside the statements that print, and development needs no code of its own.
 */
export function etaCode(source: string, path: string, autoTrim: boolean): EtaCode {
  const lineAt = lineCounter(source);
  const lines: number[] = [];
  const sites: CallSite[] = [];
  let body = '';
  let script = '';
  for (const { kind, code, offset } of etaTokens(source, path, autoTrim)) {
    const line = lineAt(offset);
    if (kind === 'text') {
      body += `__eta.res+=${code},__eta.line=${line};\n`;
      lines.push(line);
      continue;
    }
    const last = lineAt(offset + code.length);
    for (let each = line; each <= last; each++) lines.push(each);
    script += `${code}\n`;
    if (kind === 'code') {
      body += `${code}\n`;
    } else {
      // An assignment needs no closing bracket, so the value may hold a function that spans tags.
      body += `__eta.line=${line},__eta.${kind}=${siteCode(valueCode(code), sites)}\n;`;
    }
  }
  lines.push(lineAt(source.trimEnd().length));
  return { body, script, lines, sites };
}
