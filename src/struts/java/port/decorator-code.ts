import type { WrittenRule } from '../../validators/written-rule.js';
import { itemsOf } from '../constants.js';
import type { Annotation, Declaration, JavaMethod } from '../syntax/syntax-tree.js';
import type { ClassContext } from './class-context.js';
import { listCode, literalCode, objectCode, stringCode, type Lines } from './code.js';
import { keptAnnotations } from './comments.js';
import { collectionOf, scalarOf } from './library-types.js';
import type { Binding } from './ported-class.js';
import { isRuleName, ruleAnnotations, ruleOf } from './rule-annotations.js';
import { bindingCode } from './type-code.js';

/** Of Spring Security, Shiro and Java EE, which check rights with no interceptor in struts.xml. */
const GUARDS =
  /^(?:Secured|(?:Pre|Post)Authorize|RolesAllowed|DenyAll|Requires(?:Authentication|Guest|Permissions|Roles|User))$/;
const CONSTRAINTS =
  /^(?:Not(?:Null|Blank|Empty)|Null|Size|Length|Min|Max|Range|Decimal(?:Min|Max)|Digits|Pattern|Email|URL|Assert(?:True|False)|(?:Past|Future)(?:OrPresent)?|(?:Positive|Negative)(?:OrZero)?|Valid|ScriptAssert|FieldMatch|CreditCardNumber)$/;
const SAME_NAMES = ['SkipValidation', 'InputConfig', 'Before', 'BeforeResult', 'After'];
const VERBS = /^(?:AllowedHttpMethod|Http(Get|Post|Put|Delete|GetOrPost))$/;

export const guardOf = ({ annotations }: Declaration): Annotation | undefined =>
  annotations.find(({ name }) => GUARDS.test(name));

export function otherAnnotations(declaration: Pick<Declaration, 'annotations'>): Lines {
  return keptAnnotations(
    declaration,
    (name) => isRuleName(name) || SAME_NAMES.includes(name) || VERBS.test(name),
  );
}

function validationCode(
  { type, fieldName, params, message, shortCircuit }: WrittenRule,
  method: string | undefined,
  { module }: ClassContext,
): string {
  const text = (value: string | undefined): string | undefined => (value ? stringCode(value) : undefined);
  const list = (items: readonly string[]): string | undefined =>
    items.length > 0 ? listCode('[', items.map(stringCode), ']') : undefined;
  const param = (value: string): string =>
    /^(?:true|false|0|-?[1-9]\d{0,14})$/.test(value) ? value : stringCode(value);
  const entries = Object.entries(params).map(([name, value]) => [name, param(value)] as const);
  const options = objectCode({
    fieldName: text(fieldName),
    params: entries.length > 0 ? objectCode(Object.fromEntries(entries)) : undefined,
    key: text(message.key),
    message: text(message.text),
    messageParams: list(message.params),
    shortCircuit: shortCircuit ? 'true' : undefined,
    methods: list([method ?? []].flat()),
  });
  return `@${module.library('Validation')}(${stringCode(type)}${options === '{}' ? '' : `, ${options}`})`;
}

interface RuleSite {
  /** The property that the annotations are on. */
  readonly property?: string | undefined;
  /** The decorators go on that property, and not on the class. */
  readonly isOnProperty?: boolean;
  readonly method?: string | undefined;
}

/** Validator annotations as `@Validation`. One that cannot be ported keeps the class from being used. */
export function ruleDecorators(
  annotations: readonly Annotation[],
  site: RuleSite,
  context: ClassContext,
): string[] {
  const { ported, port, rules, obstacles } = context;
  const refuse = ({ name, line, text }: Annotation): [] => {
    obstacles.push({ file: ported.java.file, line, java: text, what: `the rule @${name}` });
    return [];
  };
  if (rules.hasBeanValidation) annotations.filter(({ name }) => CONSTRAINTS.test(name)).forEach(refuse);
  return ruleAnnotations(annotations).flatMap((annotation) => {
    const rule = ruleOf(annotation, ported.java, port.java.constants);
    const named = rule && { ...rule, fieldName: rule.fieldName ?? site.property };
    if (named === undefined || !rules.canRun(named)) return refuse(annotation);
    return validationCode(
      site.isOnProperty ? rule! : named,
      rules.annotatedMethodOnly ? site.method : undefined,
      context,
    );
  });
}

/** `@SkipValidation`, `@HttpPost` and their kin. */
export function workflowDecorators(
  { annotations }: Pick<JavaMethod, 'annotations'>,
  { port, ported, module }: ClassContext,
): string[] {
  return annotations.flatMap((annotation) => {
    const [isVerb, verbs] = VERBS.exec(annotation.name) ?? [];
    if (isVerb !== undefined) {
      const listed = itemsOf(annotation, 'value').flatMap((each) =>
        each.kind === 'name' ? each.path.at(-1)! : [],
      );
      const known = (verbs?.toUpperCase().split('OR') ?? listed).filter(
        (verb) => !/^(?:TRACE|CONNECT)$/.test(verb),
      );
      return `@${module.library('AllowedHttpMethod')}(${known.map(stringCode).join(', ')})`;
    }
    if (!SAME_NAMES.includes(annotation.name)) return [];
    const values = [...annotation.values].map(
      ([key, each]) => [key, port.java.constants.valueOf(each, ported.java)] as const,
    );
    const options = objectCode(
      Object.fromEntries(
        values.map(([key, value]) => [key, value === undefined ? undefined : literalCode(value)]),
      ),
    );
    return `@${module.library(annotation.name)}(${options === '{}' && annotation.name !== 'InputConfig' ? '' : options})`;
  });
}

/** The compiler records these types, so `@Bindable` need not be told. */
const RECORDED = ['String', 'Boolean', 'Date'];

export function bindableCode({ type, depth }: Binding, isRecorded: boolean, context: ClassContext): string {
  const named = bindingCode(type, context);
  const kind = context.port.find(type.name) ? undefined : collectionOf(type);
  const collection = kind === 'map' || kind === 'set' ? `'${kind}'` : undefined;
  const isKnown =
    named === undefined ||
    (isRecorded && kind === undefined && RECORDED.includes(named) && scalarOf(type)?.code !== 'unknown');
  const args = [isKnown ? '' : `() => ${named}`, objectCode({ collection, depth: depth?.toString() })];
  return `@${context.module.library('Bindable')}(${args.filter((each) => each !== '' && each !== '{}').join(', ')})`;
}

export function decorated(decorators: Lines, line: string): Lines {
  const joined = [...decorators, line].join(' ');
  return decorators.length === 1 && joined.length < 106 && !joined.includes('\n')
    ? [joined]
    : [...decorators, line];
}
