/** What cannot hold a tag that counts, and the tags that do. */
const PIECES =
  /<!--.*?(?:-->|$)|<(script|style|textarea|xmp)\b.*?(?:<\/\1\s*>|$)|<(\/?)(html|head|title|meta|body|frameset|content|parameter|sitemesh:[\w.-]+)(?=[\s/>])((?:[^<>"']|"[^"<]*"|'[^'<]*'){0,4000})>/gis;
const ATTRIBUTE = /([^\s=/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+)))?/g;

function attributesOf(text: string): Map<string, string> {
  return new Map(
    Array.from(text.matchAll(ATTRIBUTE), ([, name, double, single, bare]) => [
      name!.toLowerCase(),
      double ?? single ?? bare ?? '',
    ]),
  );
}

interface Tag {
  readonly name: string;
  readonly isEnd: boolean;
  readonly attributes: string;
  readonly start: number;
  readonly end: number;
}

/** A rendered page, taken apart for its decorator. All its parts are markup. */
export class DecoratedPage {
  /** `title`, `meta.NAME`, `body.NAME`, `page.NAME`, and the attributes of `<html>`. */
  readonly properties = new Map<string, string>();
  readonly head: string;
  readonly body: string;
  readonly isFrameSet: boolean;
  readonly #tags: Tag[] = [];
  /** The stretches that belong to neither the head nor the body. */
  readonly #cuts: [start: number, end: number][] = [];

  constructor(readonly page: string) {
    for (const { 0: whole, 2: slash, 3: name, 4: attributes = '', index: start } of page.matchAll(PIECES))
      if (name !== undefined)
        this.#tags.push({
          name: name.toLowerCase(),
          isEnd: slash === '/',
          attributes,
          start,
          end: start + whole.length,
        });
    const [head, body] = [this.#first('head'), this.#first('body')];
    const headEnd = this.#first('head', true) ?? body;
    this.#readProperties(body?.start ?? (head && headEnd?.start) ?? page.length);
    this.isFrameSet = this.#first('frameset') !== undefined;
    this.head = head === undefined ? '' : this.#between(head.end, headEnd?.start ?? page.length);
    if (head !== undefined)
      this.#cuts.push([head.start, headEnd === body ? (body?.start ?? page.length) : headEnd!.end]);
    const bodyEnd = this.#tags.findLast(({ name, isEnd }) => name === 'body' && isEnd);
    this.body = this.#between(body?.end ?? 0, bodyEnd?.start ?? page.length);
  }

  get title(): string {
    return this.properties.get('title') ?? '';
  }

  getProperty(name: string): string | undefined {
    if (name === 'head' || name === 'body') return this[name];
    return this.properties.get(name);
  }

  #first(wanted: string, end = false): Tag | undefined {
    return this.#tags.find(({ name, isEnd }) => name === wanted && isEnd === end);
  }

  /** @param bodyStart A title after it is that of a drawing. */
  #readProperties(bodyStart: number): void {
    const { properties } = this;
    const open = new Map<string, Tag>();
    for (const tag of this.#tags) {
      const { name, isEnd, start, end } = tag;
      const opening = open.get(name);
      if (name === 'html') this.#cuts.push([start, end]);
      if (!isEnd) {
        open.set(name, tag);
        this.#readAttributes(tag, attributesOf(tag.attributes));
      } else if (open.delete(name) && opening !== undefined) {
        const content = this.page.slice(opening.end, start);
        if (name === 'title' && start <= bodyStart && !properties.has(name))
          properties.set(name, content.trim());
        else if (name === 'content')
          properties.set(`page.${attributesOf(opening.attributes).get('tag') ?? ''}`, content);
        else if (name.startsWith('sitemesh:')) properties.set(name.replace(':', '.'), content);
        else continue;
        this.#cuts.push([opening.start, end]);
      }
    }
  }

  #readAttributes({ name, start, end }: Tag, attributes: ReadonlyMap<string, string>): void {
    const { properties } = this;
    if (name === 'html' || name === 'body') {
      for (const [key, value] of attributes) properties.set(name === 'body' ? `body.${key}` : key, value);
    } else if (name === 'meta') {
      const key =
        attributes.get('name') ??
        (attributes.has('http-equiv') ? `http-equiv.${attributes.get('http-equiv')!}` : undefined);
      if (key !== undefined) properties.set(`meta.${key}`, attributes.get('content') ?? '');
    } else if (name === 'parameter') {
      properties.set(`page.${attributes.get('name') ?? ''}`, attributes.get('value') ?? '');
      this.#cuts.push([start, end]);
    }
  }

  #between(from: number, to: number): string {
    let [text, at] = ['', from];
    for (const [start, end] of this.#cuts.toSorted((a, b) => a[0] - b[0])) {
      if (end <= at || start >= to) continue;
      text += this.page.slice(at, Math.max(at, start));
      at = end;
    }
    return text + this.page.slice(at, Math.max(at, to));
  }
}
