import { Eta } from 'eta';
import { TemplateError, messageOf } from '../../support/errors.js';

// All that is relied on beyond Eta's manual: the shape of what its parser gives, and of its errors.

export interface EtaToken {
  readonly kind: 'text' | 'code' | 'escaped' | 'raw';
  /** JavaScript. For text, a string literal. */
  readonly code: string;
  /** Where the code starts in the source. For text, where the next tag does. */
  readonly offset: number;
}

const KINDS = { e: 'code', i: 'escaped', r: 'raw' } as const;

const trimming = new Eta();
const keeping = new Eta({ autoTrim: false });

function parse(eta: Eta, source: string, path: string): ReturnType<Eta['parse']> {
  try {
    return eta.parse(source);
  } catch (error) {
    const [, problem = messageOf(error), line] = /^([^\n]*) at line (\d+) col/.exec(messageOf(error)) ?? [];
    throw new TemplateError(path, line === undefined ? undefined : Number(line), new SyntaxError(problem));
  }
}

/** Eta can number lines itself, but in time that grows with the square of the file's length. */
export function etaTokens(source: string, path: string, autoTrim: boolean): EtaToken[] {
  let position = 0;
  return parse(autoTrim ? trimming : keeping, source, path).map((token) => {
    const tag = source.indexOf('<%', position);
    if (typeof token === 'string') {
      // V8 would count these two as line breaks.
      const text = token.replace(/[\u2028\u2029]/g, (char) => `\\u${char.charCodeAt(0).toString(16)}`);
      return { kind: 'text', code: `'${text}'`, offset: tag === -1 ? position : tag };
    }
    const offset = source.indexOf(token.val, tag + 2);
    position = source.indexOf('%>', offset + token.val.length) + 2;
    return { kind: KINDS[token.t as keyof typeof KINDS], code: token.val, offset };
  });
}
