// Jest's CommonJS loader cannot require an ES module, so it gets this copy of dist. Node never loads it:
// the export condition "module-sync" sends require() to the ES modules, and a process has one copy.
// The two share the types of the ES modules, which is why check:package ignores the rule false-esm.
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const OUT = 'dist/commonjs';
const ENTRIES = ['index', 'struts', 'redis', 'testing'];
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const peers = Object.keys(manifest.peerDependencies);

function bundle(contents, options) {
  return build({
    stdin: { contents, resolveDir: process.cwd() },
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    metafile: true,
    logLevel: 'error',
    ...options,
  });
}

/** Jest can load it if neither it nor anything that it requires is an ES module. */
async function isCommonJs(name) {
  const { metafile } = await bundle(`require('${name}')`, { external: peers, write: false });
  return Object.values(metafile.inputs).every(({ format }) => format !== 'esm');
}

function licenceOf(folder) {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  const { name, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  return `${name}\n\n${file === undefined ? license : readFileSync(join(folder, file), 'utf8').trim()}\n`;
}

const dependencies = Object.keys(manifest.dependencies);
const loadable = await Promise.all(dependencies.map(isCommonJs));
// One file, so that the entry points share their classes; each is loaded only when it is asked for.
const lazyEntries = ENTRIES.map((name) => `exports.${name} = () => require('./dist/${name}.js');`).join('\n');
const { metafile } = await bundle(lazyEntries, {
  outfile: join(OUT, 'library.cjs'),
  external: [...peers, ...dependencies.filter((_, index) => loadable[index])],
  supported: { 'dynamic-import': false },
  keepNames: true,
  define: { 'import.meta.url': 'importMetaUrl' },
  banner: { js: `'use strict';\nconst importMetaUrl = require('node:url').pathToFileURL(__filename).href;` },
});
for (const name of ENTRIES)
  writeFileSync(join(OUT, `${name}.cjs`), `module.exports = require('./library.cjs').${name}();\n`);

const bundled = Object.keys(metafile.inputs).flatMap(
  (file) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? [],
);
writeFileSync(join(OUT, 'LICENSES.txt'), [...new Set(bundled)].map(licenceOf).join('\n---\n\n'));
