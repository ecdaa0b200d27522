import { decodeFile } from '../../../support/decode.js';
import { TAG_FOLDER, builtInLibrary } from '../libraries/libraries.js';
import { pageSetting } from '../syntax/directives.js';
import type { TagFile } from '../translation/page-settings.js';
import type { JspConfig } from './jsp-config.js';
import type { PageFiles } from './page-files.js';
import { etaNameOf, resolvePath } from './web-paths.js';

/** All that is needed of a TLD, whose classes are Java. */
interface Descriptor {
  readonly uri: string | undefined;
  /** Paths by the tags' names. */
  readonly tagFiles: ReadonlyMap<string, string>;
}

const textIn = (xml: string, tag: string): string | undefined =>
  new RegExp(`<${tag}>([^<]*)`).exec(xml)?.[1]!.trim();

function readDescriptor(bytes: Buffer): Descriptor {
  const xml = decodeFile(bytes).replace(/<!--.*?-->/gs, '');
  const tagFiles = Array.from(xml.matchAll(/<tag-file\b.*?<\/tag-file>/gs), ([part]): [string, string] => [
    textIn(part, 'name') ?? '',
    textIn(part, 'path') ?? '',
  ]);
  return { uri: textIn(xml, 'uri'), tagFiles: new Map(tagFiles) };
}

/** What the addresses in `taglib` directives stand for. */
export class TagLibraries {
  #descriptors: ReadonlyMap<string, Descriptor> | undefined;

  constructor(
    private readonly pages: PageFiles,
    private readonly config: JspConfig,
  ) {}

  /** A built-in library's own address, or else the one that the page wrote. */
  addressOf(written: string): string {
    const spellings = [written, this.config.tldLocations.get(written), this.#descriptorOf(written)?.uri];
    return spellings.map((spelling) => spelling && builtInLibrary(spelling)?.uri).find(Boolean) ?? written;
  }

  findTagFile(uri: string, name: string): TagFile | undefined {
    const { files } = this.pages.source;
    const paths = uri.startsWith(TAG_FOLDER)
      ? ['.tag', '.tagx'].map((extension) => `/${uri.slice(TAG_FOLDER.length)}/${name}${extension}`)
      : [this.#descriptorOf(uri)?.tagFiles.get(name) ?? []].flat();
    const candidates = paths.flatMap((path) => resolvePath(path, '') ?? []);
    const file =
      candidates.find((each) => files.has(each)) ??
      candidates.find((each) => files.has(etaNameOf(each, files)));
    if (file === undefined) return undefined;
    return files.has(etaNameOf(file, files)) ? this.#convertedTagFile(file) : this.#tagFile(file);
  }

  #tagFile(file: string): TagFile {
    const directives = this.pages.unitOf(file).flatMap((each) => this.pages.outline(each).directives);
    const named = (flag?: string): string[] =>
      directives
        .filter(
          ({ name, attributes }) =>
            name === 'attribute' && (flag === undefined || attributes.get(flag) === 'true'),
        )
        .map(({ attributes }) => attributes.get('name') ?? '');
    return {
      path: `/${file}`,
      attributes: pageSetting(directives, 'dynamic-attributes') === undefined ? new Set(named()) : undefined,
      required: named('required'),
      fragments: new Set(named('fragment')),
    };
  }

  /** The template checks its own attributes as it runs. */
  #convertedTagFile(file: string): TagFile {
    const { source } = this.pages;
    const eta = decodeFile(source.read(etaNameOf(file, source.files)));
    const fragments = eta.matchAll(/jsp\.attribute\(\s*['"]([^'"]*)['"][^)]*fragment:\s*true/g);
    return {
      path: `/${file}`,
      attributes: undefined,
      required: [],
      fragments: new Set(Array.from(fragments, ([, name]) => name!)),
    };
  }

  #descriptorOf(uri: string): Descriptor | undefined {
    const { source } = this.pages;
    this.#descriptors ??= new Map(
      [...source.files]
        .filter((file) => file.endsWith('.tld'))
        .map((file) => [file, readDescriptor(source.read(file))]),
    );
    const path = resolvePath(this.config.tldLocations.get(uri) ?? uri, '') ?? '';
    return this.#descriptors.get(path) ?? [...this.#descriptors.values()].find((each) => each.uri === uri);
  }
}
