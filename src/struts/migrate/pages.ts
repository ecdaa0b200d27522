import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeFile } from '../../support/decode.js';
import { isJspFile } from '../jsp/sources/web-paths.js';
import { WebRoot } from '../jsp/sources/web-root.js';
import { markupParameters } from '../jsp/translation/markup-parameters.js';
import type { PageProblem, SentParameter } from '../jsp/translation/tag-library.js';
import type { Progress } from './read-java.js';

/** A file of the web root that may send parameters. */
export interface Page {
  readonly file: string;
  readonly text: string;
  readonly parameters: readonly SentParameter[];
  readonly problems: readonly PageProblem[];
}

const OTHER_PAGE = /\.(?:x?html?|ftl|vm|js)$/;

/** The tags of FreeMarker and Velocity as the HTML that they stand for. */
function asMarkup(text: string): string {
  const tag = (name: string): string =>
    name === 'form' ? 'form' : /^(?:label|property|text|set|bean|action)$/.test(name) ? 'span' : 'input';
  return text
    .replace(/<(\/?)@s\.(\w+)/g, (_, slash: string, name: string) => `<${slash}${tag(name)}`)
    .replace(
      /#s(\w+)\s*\(([^)]*)\)/g,
      (_, name: string, values: string) => `<${tag(name)} ${values.replace(/"(\w+)=/g, '$1="')}>`,
    );
}

export function readPages(
  webRoot: string,
  files: readonly string[],
  extensions: readonly string[],
  progress: Progress,
): Page[] {
  const root = WebRoot.at(webRoot, new Set(files));
  const wanted = files.filter((file) => isJspFile(file) || OTHER_PAGE.test(file));
  const step = progress('Reading pages', wanted.length);
  return wanted.flatMap((file): Page[] => {
    step();
    const text = decodeFile(readFileSync(join(webRoot, file)));
    if (isJspFile(file)) {
      const { problems, parameters } = root.translate(file);
      return [
        { file, text, problems: [...problems, ...root.missingIncludes(file)], parameters: parameters() },
      ];
    }
    // Most are other people's scripts, which name no action.
    const namesAction = extensions.some((extension) => extension !== '' && text.includes(`.${extension}?`));
    if (!namesAction && (file.endsWith('.js') || !/<form|<@s\.|#sform/i.test(text))) return [];
    const parameters = markupParameters([{ type: 'text', text: asMarkup(text), line: 1 }]);
    return [
      {
        file,
        text,
        problems: [],
        parameters: parameters.filter(({ target }) => target !== undefined || !file.endsWith('.js')),
      },
    ];
  });
}
