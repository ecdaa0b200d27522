import type { Type } from '@nestjs/common';
import type { ModuleRef } from '@nestjs/core';
import type { Declarations } from '../compiler/declarations.js';

/** One `forRoot` or `forFeature`, with the Nest module that holds its providers and controllers. */
export interface Feature {
  readonly module: Type<unknown>;
  readonly isRoot: boolean;
  readonly declarations: Declarations;
  readonly moduleRef: ModuleRef;
  /** The classes that the module has providers for. */
  readonly provided: ReadonlySet<Type<unknown>>;
  /** The generated controller of each action class. */
  readonly controllers: ReadonlyMap<Type<object>, Type<object>>;
}

export class Features {
  readonly all: Feature[] = [];
  readonly #byPackage = new Map<string, Feature>();

  add(feature: Feature): void {
    if (feature.isRoot) this.all.unshift(feature);
    else this.all.push(feature);
    for (const { name } of feature.declarations.packages) this.#byPackage.set(name, feature);
  }

  /** The package's own module, or else the one whose package it inherited the class from. */
  hostOf(type: Type<unknown>, packageName: string): Feature {
    const own = this.#byPackage.get(packageName);
    return own?.provided.has(type) ? own : this.all.find((feature) => feature.provided.has(type))!;
  }
}
