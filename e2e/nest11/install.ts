import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';

export default function install() {
  if (existsSync(new URL('node_modules/.package-lock.json', import.meta.url))) return;
  execFileSync('npm', ['ci', '--prefer-offline', '--no-audit'], {
    cwd: new URL('.', import.meta.url),
    stdio: 'pipe',
  });
}
