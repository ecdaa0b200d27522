import { createWriteStream, type WriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { randomUUID } from 'node:crypto';

/** The files of one request. Their names are ours alone, and only our user can read them. */
export class TemporaryFiles {
  readonly #writers: WriteStream[] = [];

  constructor(private readonly directory: string) {}

  create(): WriteStream {
    const writer = createWriteStream(join(this.directory, `upload-${randomUUID()}`), {
      flags: 'wx',
      mode: 0o600,
    });
    this.#writers.push(writer);
    return writer;
  }

  async removeAll(): Promise<void> {
    const removals = this.#writers.splice(0).map(async (writer) => {
      // A file that is still being opened would otherwise appear after its removal.
      if (!writer.closed) await new Promise<void>((resolve) => writer.destroy().once('close', resolve));
      await rm(writer.path, { force: true });
    });
    await Promise.all(removals);
  }
}
