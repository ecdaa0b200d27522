import { join, posix } from 'node:path';
import type { Type } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { lineage } from '../support/classes.js';
import { listFiles } from '../support/files.js';
import { remember } from '../support/memo.js';
import { canonicalLocale, fallbackChain } from './locale-tags.js';
import { misreadingOf } from './misreading.js';
import { readPropertiesFile } from './properties.js';

export interface BundleText {
  readonly pattern: string;
  readonly file: string;
}

/** One bundle's files by locale, where the empty string is the base file. */
export type Bundle = ReadonlyMap<string, ReadonlyMap<string, BundleText>>;

const LOCALISED = /^(.+?)_([a-z]{2,3}(?:[_-][A-Z][a-z]{3})?(?:[_-](?:[A-Za-z]{2}|\d{3}))?)$/;

function splitLocale(name: string): [base: string, locale: string] {
  const [, base, suffix = ''] = LOCALISED.exec(name) ?? [];
  const locale = canonicalLocale(suffix);
  return base === undefined || locale === undefined ? [name, ''] : [base, locale];
}

export interface BundleFiles {
  /** As on a class path, the first root that has a file hides that file in the others. */
  readonly roots: readonly string[];
  /** Of the files that are not UTF-8. */
  readonly encoding?: string | undefined;
}

/** The `.properties` files below some folders, and the order in which an action searches them. */
export class Bundles {
  readonly warnings: [file: string, message: string][] = [];
  readonly #bundles = new Map<string, Map<string, Map<string, BundleText>>>();
  readonly #chains = new LRUCache<string, readonly string[]>({ max: 128 });

  /** @param qualifiedNames Such as `app.OrderAction`, which puts the class's bundle in the folder `app`. */
  constructor(
    { roots, encoding }: BundleFiles,
    private readonly defaultLocale: string,
    private readonly qualifiedNames: ReadonlyMap<Type<object>, string>,
  ) {
    const files = new Map<string, string>();
    for (const root of roots) {
      for (const path of listFiles(root))
        if (path.endsWith('.properties') && !files.has(path)) files.set(path, join(root, path));
    }
    for (const [path, file] of files) {
      const [base, locale] = splitLocale(path.slice(0, -'.properties'.length));
      const { entries, source } = readPropertiesFile(file, encoding);
      const misreading = misreadingOf(source, locale || defaultLocale);
      if (misreading !== undefined) this.warnings.push([file, misreading]);
      const texts = [...entries].map(([key, pattern]) => [key, { pattern, file }] as const);
      remember(this.#bundles, base, () => new Map()).set(locale, new Map(texts));
    }
  }

  get locales(): string[] {
    const tags = [...this.#bundles.values()].flatMap((bundle) => [...bundle.keys()]);
    return [...new Set(tags)].filter((tag) => tag !== '');
  }

  get all(): Bundle[] {
    return [...this.#bundles.values()];
  }

  /** Those that look like texts for people. A class path has settings too, such as `log4j.properties`. */
  get ofTexts(): Bundle[] {
    return [...this.#bundles].flatMap(([name, bundle]) =>
      bundle.size > 1 || !bundle.has('') || /^(?:package|[A-Z]\w*)$/.test(posix.basename(name))
        ? [bundle]
        : [],
    );
  }

  get names(): string[] {
    return [...this.#bundles.keys()];
  }

  /** Takes Java's dotted names too. */
  named(name: string): Bundle | undefined {
    const path = name.replace(/\.properties$/, '');
    return this.#bundles.get(path) ?? this.#bundles.get(path.replaceAll('.', '/'));
  }

  /** Each class and its superclasses, then their folders outwards, then the action package's folder. */
  searchPath(classes: readonly Type<object>[], packageName: string): Bundle[] {
    const paths = classes.flatMap(lineage).map((type) => this.#pathOf(type));
    const folders = paths.flatMap((path) => {
      const steps = path.split('/').slice(0, -1);
      return steps.map((_, dropped) => steps.slice(0, steps.length - dropped).join('/'));
    });
    const packages = [...folders, packageName, ''].map((folder) => posix.join(folder, 'package'));
    return [...new Set([...paths, ...packages])].flatMap((path) => this.#bundles.get(path) ?? []);
  }

  /** A bundle is searched through all its fallbacks before the next is tried. */
  find(path: readonly Bundle[], locale: string, key: string): BundleText | undefined {
    if (path.length === 0) return undefined;
    const wanted = remember(this.#chains, locale, fallbackChain);
    const fallback = remember(this.#chains, this.defaultLocale, fallbackChain);
    for (const bundle of path) {
      const translated = wanted.some((tag) => bundle.has(tag));
      for (const tag of translated ? [...wanted, '', ...fallback] : [...fallback, '']) {
        const text = bundle.get(tag)?.get(key);
        if (text !== undefined) return text;
      }
    }
    return undefined;
  }

  #pathOf(type: Type<object>): string {
    const qualified = this.qualifiedNames.get(type);
    if (qualified !== undefined) return qualified.replaceAll('.', '/');
    if (this.#bundles.has(type.name)) return type.name;
    return this.names.find((name) => posix.basename(name) === type.name) ?? type.name;
  }
}
