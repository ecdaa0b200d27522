import { statSync } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { extname, isAbsolute, join, relative, sep } from 'node:path';
import type { FastifyReply } from 'fastify';
import { lookup } from 'mime-types';
import type { ResultDefinition } from '../../action/result-definition.js';
import { isFile } from '../../support/files.js';
import { SOURCE, isPrivate } from '../../support/web-files.js';
import { childrenOf } from '../xml/elements.js';
import { fitOf } from './url-patterns.js';
import { textAt, type WebXml } from './web-xml.js';

/** Each of these could make the disk read another path than the one that was judged. */
const ODD_SEGMENT = /^$|[\\:\p{Cc}]/u;

export const FILE_RESULT = 'staticFile';

/** A location that ends like a static file, unless a template has taken its place. */
export function forwardToFile(webRoot: string, location: string): ResultDefinition | undefined {
  const extension = /\.\w+$/.exec(location)?.[0];
  if (extension === undefined || SOURCE.test(location)) return undefined;
  if (isFile(join(webRoot, `${location.slice(0, -extension.length)}.eta`))) return undefined;
  // Only the part that no request can fill in may lead into WEB-INF.
  return { type: FILE_RESULT, location, hidden: isPrivate(location.replace(/[$%]?\{.*/s, '')) };
}

/** Applications keep an empty `index.action`, only to have the container choose it. */
export function hasContent(webRoot: string, location: string): boolean {
  const path = join(webRoot, location);
  return isFile(path) && statSync(path).size > 0;
}

/** The patterns for which web.xml has other files than JSPs run as pages. */
function pagePatternsIn({ root }: WebXml): string[] {
  if (root === undefined) return [];
  const ofJsp = childrenOf(root, 'servlet-mapping').filter(
    (mapping) => textAt(mapping, 'servlet-name') === 'jsp',
  );
  return [...childrenOf(root, 'jsp-config', 'jsp-property-group'), ...ofJsp]
    .flatMap((element) => childrenOf(element, 'url-pattern').map(({ text }) => text))
    .filter((pattern) => !pattern.endsWith('/*'));
}

const below = (folder: string, path: string): string | undefined =>
  [relative(folder, path)]
    .find((rest) => rest.split(sep)[0] !== '..' && !isAbsolute(rest))
    ?.replaceAll(sep, '/');

/** The files of the web root that a browser may fetch. They are looked for on each request, since uploads land there. */
export class StaticFiles {
  readonly #pagePatterns: readonly string[];

  /** Both are real paths, with no link in them. */
  constructor(
    readonly root: string,
    private readonly classPath: readonly string[],
    private readonly webXml: WebXml,
  ) {
    this.#pagePatterns = pagePatternsIn(webXml);
  }

  /**
   * @param file Below the root, with no slash at its start.
   * @param hidden It may be in WEB-INF, since a result names it there.
   */
  maySend(file: string, hidden = false): boolean {
    return (
      !file.split('/').some((segment) => ODD_SEGMENT.test(segment)) &&
      (hidden || !isPrivate(file)) &&
      !SOURCE.test(file.slice(file.lastIndexOf('/') + 1)) &&
      !this.#pagePatterns.some((pattern) => fitOf(pattern, [`/${file}`]) > 0) &&
      !this.classPath.some(
        (folder) => below(this.root, folder) && below(folder, join(this.root, file)) !== undefined,
      )
    );
  }

  /** Only a file's own name leads to it: no link, and no other spelling that the disk would take. */
  async has(file: string, hidden = false): Promise<boolean> {
    if (!this.maySend(file, hidden)) return false;
    try {
      const real = await realpath(join(this.root, file));
      return below(this.root, real)?.normalize() === file.normalize() && (await stat(real)).isFile();
    } catch {
      return false;
    }
  }

  send(reply: FastifyReply, file: string, contentType?: string): FastifyReply {
    const mapped = contentType ?? this.webXml.mimeTypes.get(extname(file).slice(1).toLowerCase());
    // With no charset, as from a servlet container, so that an old page's own <meta> counts.
    reply.header('content-type', mapped ?? (lookup(file) || 'application/octet-stream'));
    return reply.sendFile(file, this.root, { contentType: false, dotfiles: 'allow' });
  }
}
