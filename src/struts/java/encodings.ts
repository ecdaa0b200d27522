import { isAscii, isUtf8 } from 'node:buffer';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { readProperties } from '../../i18n/properties.js';
import {
  decoderFor,
  isKnownCharset,
  markedCharset,
  readFileText,
  type FileText,
} from '../../support/decode.js';
import { isFile } from '../../support/files.js';
import { remember } from '../../support/memo.js';

/** By the path below the folder that declares them, where the empty path is all of it. */
type Declared = ReadonlyMap<string, string>;

const BUILD_FILES: readonly (readonly [file: string, setting: RegExp])[] = [
  ['pom.xml', /maven-compiler-plugin(?:(?!<\/plugin>).)*?<encoding>\s*([\w.-]+)/s],
  ['pom.xml', /<(?:project\.build\.sourceEncoding|maven\.compiler\.encoding)>\s*([\w.-]+)/],
  ['build.gradle', /\bencoding\s*=\s*["']([\w.-]+)/],
  ['build.gradle.kts', /\bencoding\s*=\s*"([\w.-]+)/],
  ['build.xml', /<javac\b[^>]*?\sencoding\s*=\s*["']([\w.-]+)/],
  ['nbproject/project.properties', /^source\.encoding\s*=\s*([\w.-]+)/m],
];

function declaredIn(folder: string): Declared {
  const textOf = (file: string): string =>
    isFile(join(folder, file)) ? readFileSync(join(folder, file), 'utf8').replace(/<!--.*?-->/gs, '') : '';
  const eclipse = join(folder, '.settings/org.eclipse.core.resources.prefs');
  const idea = textOf('.idea/encodings.xml').matchAll(
    /url="(?:PROJECT|file:\/\/\$PROJECT_DIR\$\/?([^"]*))"\s+charset="([^"]+)"/g,
  );
  const entries = [
    ...[...idea].map(([, path = '', charset]) => [path, charset] as const),
    ...[...(isFile(eclipse) ? readProperties(eclipse) : [])]
      .filter(([key]) => key.startsWith('encoding/'))
      .map(([key, charset]) => [key.replace(/^encoding\/(?:<project>|\/)?/, ''), charset.trim()] as const),
    ...BUILD_FILES.toReversed().map(([file, setting]) => ['', setting.exec(textOf(file))?.[1]] as const),
  ];
  return new Map(
    entries.flatMap(([path, charset]) => (charset && isKnownCharset(charset) ? [[path, charset]] : [])),
  );
}

/** Most of a text in one of these is of these letters. Western text has its accented ones one at a time. */
const GUESSES: readonly (readonly [charset: string, isLikely: (text: string, bytes: string) => boolean])[] = [
  ['Shift_JIS', (text) => shareOf(text, /[\u3041-\u30ff]/g) > 0.2],
  ['EUC-JP', (text) => shareOf(text, /[\u3041-\u30ff]/g) > 0.2],
  ['GBK', (_, bytes) => shareOf(bytes, /[\x81-\xfe][\x80-\xfe]/g) > 0.85],
];

/** Of the characters that are not ASCII. */
function shareOf(text: string, pattern: RegExp): number {
  return (text.match(pattern)?.join('').length ?? 0) / text.replace(/\p{ASCII}/gu, '').length;
}

function guess(bytes: Buffer): string {
  const found = GUESSES.find(([charset, isLikely]) => {
    const text = decoderFor(charset)!(bytes);
    return text !== undefined && isLikely(text, bytes.toString('latin1'));
  });
  return found?.[0] ?? 'windows-1252';
}

/** Reads Java's sources in the encodings that Maven, Gradle, Ant, Eclipse, NetBeans or IntelliJ have for them. */
export class SourceEncodings {
  readonly #byFolder = new Map<string, Declared>();

  /** @param given Takes the place of all that the project declares. */
  constructor(private readonly given?: string) {}

  read(path: string): FileText {
    const bytes = readFileSync(path);
    if (markedCharset(bytes) !== undefined || isAscii(bytes)) return readFileText(bytes);
    const declared = this.given ?? this.#declaredFor(path, dirname(path));
    const text = declared === undefined ? undefined : decoderFor(declared)?.(bytes);
    // Projects mix encodings. A few Chinese characters can pass for UTF-8, but then for letters of two bytes.
    const isUnicode =
      isUtf8(bytes) &&
      (text === undefined || !/^gb|big5/i.test(declared!) || bytes.some((byte) => byte >= 0xe0));
    if (isUnicode) return readFileText(bytes);
    if (text !== undefined) return readFileText(bytes, { declared });
    return { ...readFileText(bytes, { declared: guess(bytes) }), doubt: 'guessed' };
  }

  #declaredFor(path: string, folder: string): string | undefined {
    const declared = remember(this.#byFolder, folder, declaredIn);
    const steps = relative(folder, path).split(sep);
    for (let count = steps.length; count >= 0; count--) {
      const charset = declared.get(steps.slice(0, count).join('/'));
      if (charset !== undefined) return charset;
    }
    const isTop = dirname(folder) === folder || existsSync(join(folder, '.git'));
    return isTop ? undefined : this.#declaredFor(path, dirname(folder));
  }
}
