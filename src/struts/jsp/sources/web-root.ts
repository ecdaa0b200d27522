import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isUtf8Label } from '../../../support/decode.js';
import { messageOf } from '../../../support/errors.js';
import { listFiles } from '../../../support/files.js';
import { splitList } from '../../../support/text.js';
import { LIBRARIES, TAG_FOLDER } from '../libraries/libraries.js';
import { charsetOf, pageSetting } from '../syntax/directives.js';
import { namespacesOf } from '../syntax/parse-document.js';
import { JspSyntaxError } from '../syntax/source-text.js';
import type { DirectiveNode } from '../syntax/syntax-tree.js';
import type { PageSettings } from '../translation/page-settings.js';
import type { PageProblem } from '../translation/tag-library.js';
import { isDocument, translatePage, unreadable, type Translation } from '../translation/translate.js';
import { JspConfig } from './jsp-config.js';
import { PageFiles, type FileSource } from './page-files.js';
import { TagLibraries } from './tag-libraries.js';
import { etaNameOf, isJspFile, resolvePath } from './web-paths.js';

const JSTL_1_0 = /^http:\/\/java\.sun\.com\/jstl\/(?:core|fmt)$/;

/** A web root as it is at one moment, and the one way in to the translator. */
export class WebRoot {
  readonly #pages: PageFiles;
  readonly #libraries: TagLibraries;

  constructor(
    readonly source: FileSource,
    private readonly config = new JspConfig(undefined),
  ) {
    this.#pages = new PageFiles(source, config);
    this.#libraries = new TagLibraries(this.#pages, config);
  }

  /** @throws ConfigurationError if its web.xml is not well-formed. */
  static at(folder: string, files: ReadonlySet<string> = new Set(listFiles(folder))): WebRoot {
    const source = {
      files,
      read: (file: string) => readFileSync(join(folder, file)),
    };
    return new WebRoot(source, new JspConfig(folder));
  }

  /** The JSPs, fragments and tag files. */
  get jspFiles(): string[] {
    return [...this.source.files].filter(isJspFile);
  }

  /** The include directives of a file whose target is not there, neither as it is named nor as Eta. */
  missingIncludes(file: string): PageProblem[] {
    const { files } = this.source;
    return this.#pages.outline(file).directives.flatMap(({ name, attributes, line }) => {
      const path = name === 'include' ? attributes.get('file')?.trim() : undefined;
      if (path === undefined) return [];
      const target = resolvePath(path, file);
      return target !== undefined && (files.has(target) || files.has(etaNameOf(target, files)))
        ? []
        : [{ line, kind: 'syntax' as const, message: `It includes ${path}, which is not in the web root.` }];
    });
  }

  /** Never throws for what is in a file: that is among the problems. */
  translate(file: string): Translation & { readonly lineBreak: string } {
    let text: string;
    try {
      text = this.#pages.text(file);
    } catch (error) {
      const mistake = error instanceof JspSyntaxError ? error : new JspSyntaxError(1, messageOf(error));
      return { ...unreadable(mistake, 'Mend the JSP, and convert it again.'), lineBreak: '\n' };
    }
    const lines = text.replace(/\r\n?/g, '\n');
    return {
      ...translatePage(lines, this.#settingsOf(file, lines)),
      lineBreak: text.includes('\r\n') ? '\r\n' : '\n',
    };
  }

  #settingsOf(file: string, text: string): PageSettings {
    const pages = this.#pages;
    const relatives = pages.relativesOf(file);
    const directivesOf = (files: readonly string[]): DirectiveNode[] =>
      files.flatMap((each) => pages.outline(each).directives);
    const directives = directivesOf(relatives);
    const isPart = pages.includersOf(file).length > 0;
    const configured = (name: string): string | undefined =>
      relatives.reduce<string | undefined>(
        (found, each) => found ?? this.config.setting(each, name),
        undefined,
      );
    const flag = (attribute: string, name: string, fallback: boolean): boolean =>
      (pageSetting(directives, attribute) ?? configured(name) ?? String(fallback)).toLowerCase() === 'true';
    const isPage = /\.jspx?$/.test(file);
    const own = isPage ? directivesOf(pages.unitOf(file)) : [];
    return {
      file,
      ...this.#prefixesOf(file, text, directives, relatives),
      elIgnored: flag('isELIgnored', 'el-ignored', this.config.predatesEl && !/\.tag[fx]?$/.test(file)),
      trimsWhitespace: flag('trimDirectiveWhitespaces', 'trim-directive-whitespaces', false),
      contentType: isPage ? this.#contentTypeOf(file, own) : undefined,
      errorPage: pageSetting(own, 'errorPage') || undefined,
      imports: directives.flatMap(({ attributes }) => splitList(attributes.get('import') ?? '')),
      relatedJava: [...new Set(relatives.slice(1).map((each) => pages.outline(each).java))].join(''),
      preludes: isPart ? [] : pages.surroundings(file, 'include-prelude'),
      codas: isPart ? [] : pages.surroundings(file, 'include-coda'),
      findTagFile: (uri, name) => this.#libraries.findTagFile(uri, name),
    };
  }

  #prefixesOf(
    file: string,
    text: string,
    directives: readonly DirectiveNode[],
    relatives: readonly string[],
  ): Pick<PageSettings, 'libraries' | 'ownEl'> {
    const written = new Map(isDocument(file) ? namespacesOf(text) : []);
    for (const { name, attributes } of directives) {
      const [prefix, uri, folder] = ['prefix', 'uri', 'tagdir'].map((key) => attributes.get(key)?.trim());
      const address = folder === undefined ? uri : TAG_FOLDER + folder.replace(/\/$/, '');
      if (name === 'taglib' && prefix && address && !written.has(prefix)) written.set(prefix, address);
    }
    const libraries = new Map(
      [...written].map(([prefix, address]) => [prefix, this.#libraries.addressOf(address)]),
    );
    // The file that declared its prefixes is gone, as after it was converted. Tags must not turn into text.
    const isOrphan = /\.(?:jspf|tagf)$/.test(file) && this.#pages.includersOf(file).length === 0;
    if (isOrphan || relatives.some((each) => !this.source.files.has(each)))
      for (const [prefix, { uri }] of LIBRARIES) if (!libraries.has(prefix)) libraries.set(prefix, uri);
    return {
      libraries,
      ownEl: new Set([...written.keys()].filter((prefix) => JSTL_1_0.test(written.get(prefix)!))),
    };
  }

  #contentTypeOf(file: string, directives: readonly DirectiveNode[]): string | undefined {
    const declared =
      pageSetting(directives, 'contentType') || this.config.setting(file, 'default-content-type');
    const type = declared?.split(';')[0]!.trim() || (isDocument(file) ? 'text/xml' : 'text/html');
    const charset =
      charsetOf(declared) ??
      pageSetting(this.#pages.outline(file).directives, 'pageEncoding') ??
      this.config.setting(file, 'page-encoding') ??
      'UTF-8';
    return type.toLowerCase() === 'text/html' && isUtf8Label(charset)
      ? undefined
      : `${type}; charset=${charset}`;
  }
}
