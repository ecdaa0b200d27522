const URL_ATTRIBUTE =
  /^(?:href|xlink:href|src|action|formaction|data|poster|cite|background|ping|manifest)$/i;
const SCHEME = /^[a-z][a-z\d+.-]*(?=:)/i;
const LINK_SCHEME = /^(?:https?|mailto|tel|sms|ftp)$/i;
const CODE =
  /^(?:javascript:|vbscript:|data:(?!(?:image\/(?!svg)|audio\/|video\/|font\/|text\/(?:plain|csv)[;,])))/i;
const SVG_DATA = /^data:image\/svg/i;

/** Browsers skip spaces and controls before an address, and tabs and line breaks within it. */
function asBrowsersRead(address: string): string {
  // oxlint-disable-next-line no-control-regex
  return address.replace(/^[\x00-\x20]+|[\t\n\r]/g, '');
}

export function takesUrl(attribute: string): boolean {
  return URL_ATTRIBUTE.test(attribute);
}

/** Whether the element would run the address as a script, or open it as a page that may hold one. */
export function isCodeUrl(address: string, element: string): boolean {
  if (!address.includes(':')) return false;
  const read = asBrowsersRead(address);
  return CODE.test(read) && !(SVG_DATA.test(read) && /^(?:img|input|source)$/i.test(element));
}

/** For a link, whose address may be a user's text: any scheme but the everyday ones gives `#`. */
export function harmlessUrl(address: string): string {
  const [scheme] = (address.includes(':') && SCHEME.exec(asBrowsersRead(address))) || [];
  return scheme === undefined || LINK_SCHEME.test(scheme) ? address : '#';
}
