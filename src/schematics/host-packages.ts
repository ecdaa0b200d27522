import { createRequire } from 'node:module';
import { join } from 'node:path';

/** Schematics run in Nest's CLI and use its packages, so that an install of this library carries none of them. */
export function loadFromCli<T>(name: string): T {
  const places = [process.argv[1]!, join(process.cwd(), 'package.json')];
  for (const place of places) {
    const require = createRequire(place);
    try {
      require.resolve(name);
    } catch {
      continue;
    }
    return require(name) as T;
  }
  throw new Error(
    `The generator needs ${name}, which comes with Nest's CLI. Run: npm install -D @nestjs/cli`,
  );
}
