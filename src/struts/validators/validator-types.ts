import { simpleName } from '../../compiler/class-registry.js';
import { suggest } from '../../support/text.js';
import type { ClassPath } from '../class-path.js';
import type { Report } from '../report.js';
import { childrenOf, readXml, type Element } from '../xml/elements.js';
import { isStrutsClass, type Needs } from '../xml/needs.js';
import { checkSchema, type Schema } from '../xml/schema.js';
import { customValidator, type FieldValidator } from './custom-validator.js';
import { OBJECT_VALIDATORS } from './object-validators.js';
import type { ValidatorType } from './validator-type.js';
import { VALUE_VALIDATORS } from './value-validators.js';

const BUNDLED = new Map(Object.entries({ ...VALUE_VALIDATORS, ...OBJECT_VALIDATORS }));

const SCHEMA: Schema = new Map([
  ['validators', ['', 'validator']],
  ['validator', ['name! class!', '']],
]);

/** `IntRangeFieldValidator` is `int`. Old applications list all of Struts' own in their validators.xml. */
function bundledFor(className: string): ValidatorType | undefined {
  const stem = simpleName(className).replace(/(?:Range|Error)?(?:Field)?Validator$/, '');
  return isStrutsClass(className) ? BUNDLED.get(stem.toLowerCase()) : undefined;
}

/** The validators by name: Struts' own, and those of `*-validators.xml` and validators.xml. */
export class ValidatorTypes {
  readonly #declared = new Map<string, Element>();

  constructor(
    classPath: ClassPath,
    private readonly needs: Needs,
    report: Report,
  ) {
    const files = [
      ...classPath.files.filter((file) => /^[^/]+-validators\.xml$/.test(file)),
      'validators.xml',
    ];
    for (const file of files) {
      const path = classPath.find(file);
      if (path === undefined) continue;
      const document = readXml(path, file, report);
      checkSchema(document, report, SCHEMA);
      for (const element of childrenOf(document, 'validator'))
        this.#declared.set(element.attributes.name?.trim() ?? '', element);
    }
  }

  /** Undefined where the class is still to be written, which `needs` then knows. */
  find(name: string): ValidatorType | undefined {
    const declared = this.#declared.get(name);
    if (declared === undefined) {
      if (BUNDLED.has(name)) return BUNDLED.get(name);
      throw new Error(
        `There is no validator "${name}". ${suggest(name, [...BUNDLED.keys(), ...this.#declared.keys()])} Your own go in validators.xml.`,
      );
    }
    const className = declared.attributes.class?.trim() ?? '';
    const bundled = bundledFor(className);
    if (bundled !== undefined && this.needs.find(className) === undefined) return bundled;
    const type = this.needs.require<FieldValidator>('validator', className, declared);
    return type && customValidator(type);
  }
}
