import { posix } from 'node:path';
import { remember } from '../../support/memo.js';
import { glob, splitList } from '../../support/text.js';
import type { Bindings } from '../java/port/bindings.js';
import type { Port } from '../java/port/port.js';
import { lineOf, type PortedClass } from '../java/port/ported-class.js';
import { isPublic } from '../java/syntax/syntax-tree.js';
import type { Position } from '../report.js';
import type { MappedAction, MappedActions, Reached } from './mapped-actions.js';
import type { Page } from './pages.js';
import type { RuleFiles } from './rule-files.js';

/** Whatever in a page may be the address of an action. */
const ADDRESS = /[\w/!-]+\.(?:action|do)\b|\baction\s*=\s*["']([\w/!.-]+)/g;
const BUTTON =
  /<\w+:submit\b[^>]*?\saction\s*=\s*["']([^"']+)|\bformaction\s*=\s*["']([^"']+)|["']action:([\w/!-]+)/g;
const INCLUDE = /(?:\b(?:file|page|url|value)\s*=\s*["'])([^"'?]+\.(?:jsp[fx]?|tagf?))/g;
/** The library lets no wildcard choose a method with such a name, unless it is listed. */
const LIKE_A_HOOK = /^(?:prepare|validate|with|get|set|is|has|on)\p{Lu}/u;

const firstGroup = (match: RegExpExecArray): string => match.slice(1).find(Boolean) ?? match[0];

/** Finds which parameters the application's own requests send, and to which classes. */
export class Evidence {
  /** Actions that pages link to, and whose names look like those of accessors or hooks. */
  readonly allowedMethods = new Set<string>();
  readonly #reached = new Map<string, Reached[]>();

  constructor(
    private readonly port: Port,
    private readonly bindings: Bindings,
    private readonly actions: MappedActions,
  ) {}

  fromPages(pages: readonly Page[]): void {
    const includers = new Map<string, Page[]>();
    for (const page of pages)
      for (const [, path] of page.text.matchAll(INCLUDE))
        remember(
          includers,
          path!.startsWith('/') ? path!.slice(1) : posix.join(posix.dirname(page.file), path!),
          () => [],
        ).push(page);
    const locations = this.actions.all.flatMap((action) =>
      action.results.flatMap(({ type, location }) =>
        type === 'view'
          ? {
              action,
              fits: glob(
                String(location)
                  .replace(/^\/+/, '')
                  .replace(/[$%]?\{[^}]*\}/g, '*'),
              ),
            }
          : [],
      ),
    );
    for (const page of pages) {
      const unit = [page, ...(includers.get(page.file) ?? [])];
      const showing = locations
        .filter(({ fits }) => unit.some(({ file }) => fits.test(file)))
        .map(({ action }) => action);
      this.#fromPage(page, unit, showing);
    }
  }

  /** The parameters of redirects, the variables of names, and the targets of aliases and cookies. */
  fromDefinitions(): void {
    for (const { definition, pattern, classes, results, namespace, at } of this.actions.all) {
      const aliases = [...String(definition.params?.aliases ?? '').matchAll(/:\s*['"]([^'"]+)/g)].map(
        ([, name]) => name!,
      );
      const cookies = (definition.interceptors ?? []).flatMap((each) =>
        splitList(
          String(
            ('params' in Object(each) &&
              (each as { params?: Record<string, unknown> }).params?.cookiesName) ||
              '',
          ),
        ),
      );
      for (const name of [...(pattern?.variables ?? []), ...aliases, ...cookies])
        this.#bind(classes, name, at);
      for (const { type, actionName, location, namespace: other = namespace, params } of results) {
        if (!/redirect/i.test(type)) continue;
        const address = String(actionName === undefined ? location : `${other}/${actionName}`);
        const names = [
          ...Object.keys(params ?? {}),
          ...[...address.matchAll(/[?&]([^=&]+)=/g)].map(([, name]) => name!),
        ];
        for (const name of names)
          this.#bind(
            this.#reach(address, at).flatMap((each) => each.classes),
            name,
            at,
          );
      }
    }
  }

  /** A field that is validated is one that a request sets. A visitor leads on to the rules of its object. */
  fromRules({ rules }: RuleFiles): void {
    const visit = (ported: PortedClass, rulesOf: PortedClass, prefix: string): void => {
      for (const rule of lineOf(rulesOf).flatMap(({ java }) => rules.get(java.fullName) ?? [])) {
        const { fieldName, type } = rule;
        if (fieldName === undefined) continue;
        if (!type.endsWith('visitor')) this.bindings.bind(ported, prefix + fieldName, rule);
        const isModel = fieldName === 'model' && rule.params.appendPrefix === 'false';
        const inner =
          type.endsWith('visitor') && prefix.split('.').length < 4
            ? this.bindings.objectAt(rulesOf, fieldName)
            : undefined;
        if (inner) visit(ported, inner.ported, isModel ? prefix : `${prefix}${inner.path}.`);
      }
    };
    for (const ported of this.port.classes.filter(({ role }) => role === 'action')) visit(ported, ported, '');
  }

  #fromPage(page: Page, unit: readonly Page[], showing: readonly MappedAction[]): void {
    const { file, text, parameters } = page;
    /** A name with no namespace means that of the page. */
    const classesAt = (address: string): PortedClass[] => {
      const reached = this.#reach(address, { file, line: 1 });
      const near = reached.filter(
        ({ action: { namespace } }) =>
          showing.some((each) => each.namespace === namespace) || text.includes(`"${namespace}"`),
      );
      return (near.length > 0 ? near : reached).flatMap(({ classes }) => classes);
    };
    const named = (pattern: RegExp, pages: readonly Page[]): PortedClass[] =>
      [...new Set(pages.flatMap((each) => [...each.text.matchAll(pattern)].map(firstGroup)))].flatMap(
        classesAt,
      );
    // With no address that can be read, it goes to the action that shows the page, or by a script to one that the page names.
    const fallback = [...showing.flatMap(({ classes }) => classes), ...named(ADDRESS, unit)];
    const ofButtons = named(BUTTON, [page]);
    for (const { name, target, line } of parameters) {
      const isReadable = target !== undefined && !/[$%]\{[^}]*\}[^/]*$|^#/.test(target);
      this.#bind(isReadable ? [...classesAt(target), ...ofButtons] : fallback, name, { file, line });
    }
  }

  #reach(address: string, at: Position): Reached[] {
    return remember(this.#reached, address, () => {
      const reached = this.actions.reachedBy(address);
      for (const { classes, method, action } of reached) {
        if (method === undefined || method === action.definition.method || !/^\p{L}\w*$/u.test(method))
          continue;
        for (const ported of classes) {
          const found = this.port.methodOf(ported, method)?.method;
          // A class with no source may have it, and a 501 then says more than a 404.
          const isThere = found
            ? isPublic(found) && LIKE_A_HOOK.test(method)
            : lineOf(ported).some(({ java }) => java.isAbsent);
          if (isThere) ported.mapped.set(method, at);
          if (isThere && LIKE_A_HOOK.test(method)) this.allowedMethods.add(method);
        }
      }
      return reached;
    });
  }

  #bind(classes: readonly PortedClass[], name: string, at: Position): void {
    for (const ported of new Set(classes)) this.bindings.bind(ported, name, at);
  }
}
