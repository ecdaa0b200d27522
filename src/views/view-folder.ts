import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { decodeFile } from '../support/decode.js';
import { listFiles } from '../support/files.js';

/** The extensions of Struts' view technologies, which stand for the template of the same base name. */
export const FOREIGN_EXTENSION = /\.(?:jspx?|jspf|ftlh?|vm|html?)$/;

/** The files under the views root. A name is looked up in their list, so it cannot lead anywhere else. */
export class ViewFolder {
  #listed: ReadonlySet<string> | undefined;

  constructor(
    readonly root: string,
    readonly extension: string,
    private readonly reloads: boolean,
  ) {}

  get files(): ReadonlySet<string> {
    return (this.#listed ??= new Set(listFiles(this.root)));
  }

  get templates(): string[] {
    return [...this.files].filter((file) => file.endsWith(this.extension));
  }

  /** In development, files may have come and gone since the last request. */
  refresh(): void {
    if (this.reloads) this.#listed = undefined;
  }

  findFile(name: string): string | undefined {
    const file = posix.normalize(name.replace(/^\/+/, ''));
    return this.files.has(file) ? file : undefined;
  }

  templateFile(name: string): string {
    return name.endsWith(this.extension) ? name : name.replace(FOREIGN_EXTENSION, '') + this.extension;
  }

  findTemplate(name: string): string | undefined {
    return this.findFile(this.templateFile(name));
  }

  pathOf(file: string): string {
    return join(this.root, file);
  }

  read(file: string): string {
    return decodeFile(readFileSync(this.pathOf(file)));
  }
}
