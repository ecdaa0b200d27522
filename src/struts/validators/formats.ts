const isDotted = (text: string, part: RegExp): boolean => text.split('.').every((each) => part.test(each));

/** As Java's `trim`, which leaves a no-break or an ideographic space alone. */
export function javaTrim(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && text.charCodeAt(start) <= 32) start++;
  while (end > start && text.charCodeAt(end - 1) <= 32) end--;
  return text.slice(start, end);
}

/** What Struts accepts, and top-level domains of more than six letters too. */
export function isEmail(text: string): boolean {
  const [, local, domain] = /^(\w[^@]*)@([^@]+)\.[a-z]{2,63}$/i.exec(text) ?? [];
  return local !== undefined && isDotted(local, /^[\w'+-]+$/) && isDotted(domain!, /^[a-z\d-]+$/i);
}

/** The issuers that Struts knows, by how their numbers start and how long they are. */
const CARDS: readonly (readonly [start: RegExp, ...lengths: number[]])[] = [
  [/^4/, 13, 16],
  [/^(?:5[1-5]|222[1-9]|22[3-9]|2[3-6]|27[01]|2720)/, 16],
  [/^3[47]/, 15],
  [/^3(?:0[0-5]|[68])/, 14],
  [/^(?:6011|65|35)/, 16],
  [/^(?:2131|1800)/, 15],
];

export function isCardNumber(digits: string): boolean {
  return (
    /^\d+$/.test(digits) &&
    CARDS.some(([start, ...lengths]) => start.test(digits) && lengths.includes(digits.length))
  );
}

function isHost(host: string): boolean {
  const labels = host.split('.');
  if (
    labels.length === 4 &&
    labels.every((label) => /^(?:0|[1-9]\d{0,2})$/.test(label) && Number(label) < 256)
  )
    return true;
  return isDotted(host, /^(?!-)[a-z\d-]+(?<!-)$/i) && /^[a-z]./i.test(labels.at(-1)!);
}

const URL_PARTS =
  /^(?:https?|ftp):\/\/(?:([^/@:]+(?::[^/@:]+)?)@)?([^/?#:]+)(?::\d+)?(?:\/[^?#]*)?(?:\?[^?#]*)?(?:#[^/?#]*)?$/i;

/** An address under http, https or ftp, with no character that should have been encoded. */
export function isUrl(text: string): boolean {
  if (/[^\w$.+!*'(),;:@&=/?#%-]|%(?![\da-f]{2})/i.test(text)) return false;
  const host = URL_PARTS.exec(text)?.[2];
  return host !== undefined && isHost(host);
}
