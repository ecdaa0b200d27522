import { Locales } from '../../i18n/locales.js';
import { ConfigurationError } from '../../support/errors.js';
import { remember } from '../../support/memo.js';
import { stemOf } from '../companions.js';
import { conversionFiles } from '../conversion/conversion-files.js';
import { GLOBAL_CONVERSION_FILES } from '../conversion/global-converters.js';
import type { Conversions } from '../java/port/bindings.js';
import type { RuleSettings } from '../java/port/class-context.js';
import { readEntries } from '../property-entries.js';
import { Report, type Position } from '../report.js';
import { compileRule } from '../validators/rule.js';
import { ValidatorTypes } from '../validators/validator-types.js';
import { rulesIn, type WrittenRule } from '../validators/written-rule.js';
import { readXml } from '../xml/elements.js';
import type { Needs } from '../xml/needs.js';
import type { StrutsConfiguration } from './configuration.js';

const classNameOf = (file: string): string => stemOf(file).replaceAll('/', '.');

/** What the validation and conversion files say, as far as it decides how classes are written. */
export class RuleFiles implements Conversions, RuleSettings {
  readonly annotatedMethodOnly: boolean;
  readonly hasBeanValidation: boolean;
  /** By the full name of their class. */
  readonly rules = new Map<string, (WrittenRule & Position)[]>();
  readonly #entries = new Map<string, ReadonlyMap<string, string>>();
  readonly #validatorTypes: ValidatorTypes | undefined;

  /** @param needs Is told of the validators and converters that they name. */
  constructor(configuration: StrutsConfiguration, needs: Needs) {
    const { classPath, documents } = configuration.sources;
    const report = new Report();
    this.annotatedMethodOnly = configuration
      .elements('param')
      .some(
        ({ attributes, text }) => attributes.name?.endsWith('validateAnnotatedMethodOnly') && text === 'true',
      );
    this.hasBeanValidation =
      configuration
        .elements('interceptor-ref')
        .some(({ attributes }) => attributes.name?.startsWith('beanValidation')) ||
      [...documents.flatMap(({ children }) => children), ...configuration.conventionPackages].some(
        ({ attributes }) => attributes.extends?.includes('struts-bean-validation'),
      );
    this.#validatorTypes = unlessBroken(() => new ValidatorTypes(classPath, needs, report));
    unlessBroken(() => conversionFiles(classPath, needs, report));
    for (const file of classPath.files) {
      const path = (): string => classPath.find(file)!;
      if (file.endsWith('-validation.xml'))
        remember(this.rules, classNameOf(file), () => []).push(
          ...(unlessBroken(() => rulesIn(readXml(path(), file, report), report)) ?? []),
        );
      if (file.endsWith('-conversion.properties'))
        this.#entries.set(
          GLOBAL_CONVERSION_FILES.includes(file) ? file : classNameOf(file),
          new Map(readEntries(path(), file).map(({ name, text }) => [name, text])),
        );
    }
    for (const rule of [...this.rules.values()].flat()) this.canRun(rule);
  }

  hasConverter({ name }: { name: string }): boolean {
    return GLOBAL_CONVERSION_FILES.some((file) => this.entry(file, name) !== undefined);
  }

  entry(className: string, key: string): string | undefined {
    return this.#entries.get(className)?.get(key);
  }

  /** As start-up will judge it. A validator of the application's own is then among the needs. */
  canRun(rule: WrittenRule): boolean {
    try {
      const type = this.#validatorTypes!.find(rule.type);
      const warn = (message: string): never => {
        throw new Error(message);
      };
      const registry = { functions: new Map(), constants: new Map(), asStruts: true };
      const dateFormats = [new Locales('en-US', 'any', 'UTC', false).formats('en-US')];
      if (type !== undefined) compileRule(rule, type, { registry, dateFormats, warn });
      return true;
    } catch {
      return false;
    }
  }
}

/** The trial of the whole application reports a file that cannot be read. */
function unlessBroken<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof ConfigurationError) return undefined;
    throw error;
  }
}
