import { nestedAnnotations, type Constants } from '../constants.js';
import type { Annotation, JavaClass } from '../syntax/syntax-tree.js';
import type { WrittenRule } from '../../validators/written-rule.js';

const VALIDATORS = new Map(
  Object.entries({
    RequiredFieldValidator: 'required',
    RequiredStringValidator: 'requiredstring',
    IntRangeFieldValidator: 'int',
    LongRangeFieldValidator: 'long',
    ShortRangeFieldValidator: 'short',
    DoubleRangeFieldValidator: 'double',
    DateRangeFieldValidator: 'date',
    StringLengthFieldValidator: 'stringlength',
    RegexFieldValidator: 'regex',
    EmailValidator: 'email',
    CreditCardValidator: 'creditcard',
    UrlValidator: 'url',
    ExpressionValidator: 'expression',
    FieldExpressionValidator: 'fieldexpression',
    ConversionErrorFieldValidator: 'conversion',
    VisitorFieldValidator: 'visitor',
    ConditionalVisitorFieldValidator: 'conditionalvisitor',
    CustomValidator: '',
  }),
);
const GROUPS = ['Validations', 'Validation'];
const NO_PARAMS = [
  'type',
  'fieldName',
  'message',
  'key',
  'messageParams',
  'shortCircuit',
  'parameters',
  'dateFormat',
];

export const isRuleName = (name: string): boolean => VALIDATORS.has(name) || GROUPS.includes(name);

/** Struts' validator annotations, with those that `@Validations` groups. */
export function ruleAnnotations(annotations: readonly Annotation[]): Annotation[] {
  return annotations.flatMap((annotation) => {
    if (!GROUPS.includes(annotation.name)) return VALIDATORS.has(annotation.name) ? annotation : [];
    return ruleAnnotations(
      [...annotation.values.keys()].flatMap((key) => nestedAnnotations(annotation, key)),
    );
  });
}

/** A date bound in its annotation's own format, as a date that needs none. */
function isoDate(text: string, format: string): string | undefined {
  const [letters, numbers] = [format.match(/y+|M+|d+|[A-Za-z]+/g) ?? [], text.match(/\d+/g) ?? []];
  const parts = ['y', 'M', 'd'].map((letter) =>
    numbers[letters.findIndex((each) => each.startsWith(letter))]?.padStart(2, '0'),
  );
  return letters.length === 3 && numbers.length === 3 && parts[0]?.length === 4 ? parts.join('-') : undefined;
}

/** Undefined if one of its values is no constant that can be worked out. */
export function ruleOf(
  annotation: Annotation,
  scope: JavaClass,
  constants: Constants,
): WrittenRule | undefined {
  let isWhole = true;
  const texts = (name: string, holder = annotation): string[] => {
    const found = constants.textsOf(holder, name, scope);
    isWhole &&= found !== undefined;
    return found ?? [];
  };
  const [format] = texts('dateFormat');
  const param = (name: string): string => {
    const [text = ''] = texts(name);
    const value = format && text && /^(?:min|max)$/.test(name) ? isoDate(text, format) : text;
    isWhole &&= value !== undefined;
    return value ?? '';
  };
  const params = [
    ...[...annotation.values.keys()]
      .filter((name) => !NO_PARAMS.includes(name))
      .map((name) => [name, param(name)]),
    ...nestedAnnotations(annotation, 'parameters').map((each) => [
      texts('name', each)[0],
      texts('value', each)[0],
    ]),
  ];
  const rule = {
    type: VALIDATORS.get(annotation.name) || (texts('type')[0] ?? ''),
    fieldName: texts('fieldName')[0] || undefined,
    params: Object.fromEntries(params.filter(([, value]) => value !== '')) as Record<string, string>,
    message: {
      text: texts('message')[0] ?? '',
      key: texts('key')[0] || undefined,
      params: texts('messageParams'),
    },
    shortCircuit: texts('shortCircuit')[0] === 'true',
  };
  return isWhole ? rule : undefined;
}
