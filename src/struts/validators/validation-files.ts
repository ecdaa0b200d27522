import type { Type } from '@nestjs/common';
import type { ActionValidator, ValidationCheck } from '../../action/action-validator.js';
import type { Invocation } from '../../invocation/invocation.js';
import { lineage } from '../../support/classes.js';
import { ConfigurationError, messageOf } from '../../support/errors.js';
import { andThen, inTurn, type MaybePromise } from '../../support/maybe-promise.js';
import { remember } from '../../support/memo.js';
import type { ClassPath } from '../class-path.js';
import { Companions, stemOf } from '../companions.js';
import type { Report } from '../report.js';
import { readXml } from '../xml/elements.js';
import type { Needs } from '../xml/needs.js';
import { decoratedRules } from './decorator.js';
import { unconvertedName } from './object-validators.js';
import { compileRule, type Rule } from './rule.js';
import type { RuleContext } from './validator-type.js';
import { ValidatorTypes } from './validator-types.js';
import type { Visit } from './visit.js';
import { rulesIn } from './written-rule.js';

const SUFFIX = '-validation.xml';
/** Files of Struts and Spring whose names merely end that way. */
const OTHER_KINDS = new Set(['struts', 'xwork', 'beans']);

export interface ValidationSettings extends Omit<RuleContext, 'warn'> {
  readonly skipUnconverted: boolean;
}

/** A class's rules for one alias, or with no alias for all. */
interface RuleSet {
  readonly alias: string | undefined;
  readonly rules: readonly (Rule & { readonly methods?: readonly string[] | undefined })[];
}

/** The `*-validation.xml` files of a class path, and the `@Validation` decorators. */
export class ValidationFiles implements ActionValidator {
  readonly #types: ValidatorTypes;
  readonly #companions: Companions;
  readonly #byStem = new Map<string, RuleSet[]>();
  readonly #decoratedSets = new Map<Type<object>, RuleSet>();
  readonly #byClass = new Map<Type<object>, readonly RuleSet[]>();

  constructor(
    classPath: ClassPath,
    needs: Needs,
    private readonly report: Report,
    private readonly settings: ValidationSettings,
  ) {
    this.#types = new ValidatorTypes(classPath, needs, report);
    const files = classPath.files.filter(
      (file) => file.endsWith(SUFFIX) && this.#read(classPath.find(file)!, file),
    );
    this.#companions = new Companions(files, needs);
    this.#companions.reportOrphans(report);
    for (const type of Object.values(needs.classesByName).flatMap(lineage)) this.#decorated(type);
  }

  forAction({ type }: { readonly type: Type<object> }): ValidationCheck | undefined {
    if (this.#ruleSetsOf(type).length === 0) return undefined;
    const validate = (visit: Visit): MaybePromise<void> => this.#validate(visit);
    return (running, errors) => {
      const invocation = running as Invocation;
      const { action: object, name: alias } = invocation;
      return validate({
        invocation,
        errors,
        object,
        type,
        alias,
        validate,
        beans: [],
        bundles: [],
        path: '',
        messagePrefix: '',
      });
    };
  }

  /** False for a file of another kind. */
  #read(path: string, file: string): boolean {
    const { report } = this;
    const document = readXml(path, file, report);
    if (OTHER_KINDS.has(document.tag.replace(/.*:/, ''))) return false;
    const rules = rulesIn(document, report).flatMap((written) => {
      try {
        const type = this.#types.find(written.type);
        return type === undefined
          ? []
          : compileRule(written, type, { ...this.settings, warn: (text) => report.warn(written, text) });
      } catch (error) {
        report.error(written, messageOf(error));
        return [];
      }
    });
    const stem = stemOf(file);
    remember(this.#byStem, stem, () => []).push({
      alias: file.slice(stem.length + 1, -SUFFIX.length) || undefined,
      rules,
    });
    return true;
  }

  #decorated(level: Type<object>): RuleSet {
    return remember(this.#decoratedSets, level, () => ({
      alias: undefined,
      rules: decoratedRules(level).map((written) => {
        try {
          const warn = (text: string): never => {
            throw new Error(text);
          };
          const type = this.#types.find(written.type);
          if (type === undefined)
            throw new Error(
              `The class of the validator ${written.type} is not in the option classes. Add it.`,
            );
          return { ...compileRule(written, type, { ...this.settings, warn }), methods: written.methods };
        } catch (error) {
          const place = `@Validation on ${[level.name, written.fieldName ?? []].flat().join('.')}`;
          throw new ConfigurationError([{ place, message: messageOf(error) }]);
        }
      }),
    }));
  }

  /** From the furthest superclass down: each one's file, its decorators, and then its files with an alias. */
  #ruleSetsOf(type: Type<object>): readonly RuleSet[] {
    return remember(this.#byClass, type, () =>
      lineage(type)
        .reverse()
        .flatMap((level) => {
          const sets = this.#companions.stemsOf(level).flatMap((stem) => this.#byStem.get(stem)!);
          return [
            ...sets.filter(({ alias }) => !alias),
            this.#decorated(level),
            ...sets.filter(({ alias }) => alias),
          ];
        })
        .filter(({ rules }) => rules.length > 0),
    );
  }

  #validate(visit: Visit): MaybePromise<void> {
    const wanted = visit.alias.replaceAll('/', '-');
    const rules = this.#ruleSetsOf(visit.type).flatMap(({ alias = wanted, rules: own }) =>
      alias === wanted ? own : [],
    );
    // A short circuit stops its field, and one on the whole object stops all.
    const stopped = new Set<string | undefined>();
    return inTurn(rules, (rule) => {
      const { fieldName, methods } = rule;
      if (
        stopped.has(undefined) ||
        stopped.has(fieldName) ||
        methods?.includes(visit.invocation.method) === false
      )
        return undefined;
      const skippable = this.settings.skipUnconverted && fieldName !== undefined && !rule.reportsConversion;
      if (skippable && unconvertedName(visit, fieldName) !== undefined) return undefined;
      return andThen(rule.run(visit), (failed) => failed && rule.shortCircuit && stopped.add(fieldName));
    });
  }
}
