const ESCAPES: Readonly<Record<string, string>> = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  s: ' ',
  t: '\t',
  '\n': '',
};

function unescaped(text: string): string {
  return text.replace(
    /\\(?:u+([\da-fA-F]{4})|([0-3][0-7]{2}|[0-7]{1,2})|(.))/gs,
    (_, unicode: string | undefined, octal: string | undefined, letter: string) => {
      if (unicode !== undefined) return String.fromCharCode(Number.parseInt(unicode, 16));
      return octal === undefined
        ? (ESCAPES[letter] ?? letter)
        : String.fromCharCode(Number.parseInt(octal, 8));
    },
  );
}

function textBlock(written: string): string {
  const lines = written.slice(0, -3).split('\n').slice(1);
  const counted = lines.filter((line, index) => line.trim() !== '' || index === lines.length - 1);
  const indent = Math.min(...counted.map((line) => line.length - line.trimStart().length));
  return unescaped(lines.map((line) => line.slice(indent).trimEnd()).join('\n'));
}

/** Undefined for one that a JavaScript number cannot hold. */
function wholeNumber(written: string): number | undefined {
  const digits = written.replace(/_|l$/gi, '');
  const value = Number(digits.replace(/^0(?=\d)/, '0o'));
  if (!Number.isSafeInteger(value)) return undefined;
  // 0xFFFFFFFF is -1 in an int.
  return /l$/i.test(written) || !digits.startsWith('0') ? value : value | 0;
}

/** The value of a literal, by the name of its node. Undefined for any other node. */
export function literalValue(kind: string, written: string): string | number | boolean | null | undefined {
  switch (kind) {
    case 'StringLiteral':
    case 'CharacterLiteral':
      return unescaped(written.slice(1, -1));
    case 'TextBlock':
      return textBlock(written);
    case 'IntegerLiteral':
      return wholeNumber(written);
    case 'FloatingPointLiteral':
      return [Number(written.replace(/_|[fd]$/gi, ''))].find(Number.isFinite);
    case 'BooleanLiteral':
      return written === 'true';
    default:
      return kind === 'null' ? null : undefined;
  }
}
