import type { DynamicModule, Type } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';
import { modulePathOf } from '../support/nest-internals.js';

/** Where `RouterModule` puts the actions of one `forRoot` or `forFeature`. */
export interface ModulePaths {
  /** Given to our module itself, so Nest applies it. */
  readonly own: string;
  /** Of the module that imports ours. It becomes the start of each namespace. */
  readonly namespace: string;
  /** The same, when it has a parameter, which no namespace can. */
  readonly controller: string;
}

function importerPath(ours: Type<unknown>, isGlobal: boolean, modules: ModulesContainer): string {
  for (const { metatype, imports } of modules.values()) {
    const path = modulePathOf(metatype, modules);
    if (path === '') continue;
    // Nest adds a global module to the imports of every module, so only what was written tells.
    const written = (Reflect.getMetadata('imports', metatype) ?? []) as (DynamicModule | undefined)[];
    const imported = isGlobal
      ? written.map((each) => each?.module)
      : [...imports].map((each) => each.metatype);
    if (imported.includes(ours)) return path;
  }
  return '';
}

export function modulePaths(ours: Type<unknown>, isGlobal: boolean, modules: ModulesContainer): ModulePaths {
  const own = modulePathOf(ours, modules);
  const path = own === '' ? importerPath(ours, isGlobal, modules) : '';
  return path.includes(':')
    ? { own, namespace: '', controller: path }
    : { own, namespace: path, controller: '' };
}
