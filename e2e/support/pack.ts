import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Packs the built library into the folder, and gives the tarball's path. */
export function packInto(folder: string): string {
  const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
  // From a copy with no scripts, since building again would empty dist under the other tests.
  for (const path of manifest.files) cpSync(path, join(folder, 'source', path), { recursive: true });
  writeFileSync(join(folder, 'source/package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  return join(
    folder,
    execFileSync('npm', ['pack', './source', '--silent'], { cwd: folder, encoding: 'utf8' }).trim(),
  );
}
