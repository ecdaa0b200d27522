import { fileURLToPath } from 'node:url';
import { configDefaults, defineConfig, type Plugin } from 'vitest/config';

const path = (file: string): string => fileURLToPath(new URL(file, import.meta.url));

const fromNest11: Plugin = {
  name: 'nest11',
  enforce: 'pre',
  resolveId(id) {
    if (!/^(?:@nestjs\/|class-validator|rxjs$|reflect-metadata$)/.test(id)) return undefined;
    return this.resolve(id, path('e2e/nest11/install.ts'), { skipSelf: true });
  },
};

export default defineConfig({
  resolve: {
    alias: [
      { find: /^nestjs-actions$/, replacement: path('src/index.ts') },
      { find: /^nestjs-actions\/(\w+)$/, replacement: path('src/$1.ts') },
    ],
  },
  test: {
    testTimeout: 90_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'nest12',
          include: ['test/**/*.test.ts', 'e2e/**/*.test.ts'],
          exclude: [...configDefaults.exclude, 'e2e/nest11/**'],
        },
      },
      {
        extends: true,
        plugins: [fromNest11],
        test: {
          name: 'nest11',
          include: [
            'e2e/parity/*.test.ts',
            'e2e/nest11/*.test.ts',
            'test/support/{nest,fastify}-internals.test.ts',
          ],
          globalSetup: 'e2e/nest11/install.ts',
          env: { NEST_RELEASE: '11' },
        },
      },
    ],
  },
});
