import type { RequestMethod } from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import { withExtension } from '../routing/links.js';
import { isExcludedFromPrefix, prefixExclusions } from '../support/nest-internals.js';

/**
 * The `exclude` of `setGlobalPrefix`, as it bears on one controller. Nest moves a path's middleware out of
 * the prefix with it, so no spelling of that path may stay behind.
 */
export class PrefixExclusions {
  readonly #paths: readonly string[];

  /** @param controllerPath What Nest puts between the prefix and the paths of the controller's routes. */
  constructor(
    private readonly config: ApplicationConfig,
    readonly controllerPath: string,
    private readonly extensions: readonly string[],
  ) {
    this.#paths = prefixExclusions(config);
  }

  get isEmpty(): boolean {
    return this.#paths.length === 0;
  }

  has(path: string, method: RequestMethod): boolean {
    return !this.isEmpty && isExcludedFromPrefix(this.config, this.controllerPath + path, method);
  }

  /** The path is under the prefix, but its usual spelling is not. */
  isStrayed(path: string, method: RequestMethod): boolean {
    if (this.isEmpty || this.has(path, method)) return false;
    const extension = this.extensions.find((each) => each !== '' && path.endsWith(`.${each}`));
    const stem = extension === undefined ? path : path.slice(0, -extension.length - 1);
    return [stem, stem.replace(/![^/]*$/, '')]
      .map((each) => withExtension(each, this.extensions[0]!))
      .concat(`${path}/`)
      .some((usual) => this.has(usual, method));
  }

  /** Routes for the excluded parts of what these wildcards take, which Nest then serves without the prefix. */
  below(wildcardPaths: readonly string[]): string[] {
    const folders = wildcardPaths.filter((path) => path.endsWith('*')).map((path) => path.slice(0, -1));
    return this.#paths
      .filter((path) => folders.some((folder) => path.startsWith(this.controllerPath + folder)))
      .map((path) => path.slice(this.controllerPath.length).replace(/\/?[^/]*[{(*].*$/s, '/*'))
      .filter((path) => folders.some((folder) => path.startsWith(folder)));
  }
}
