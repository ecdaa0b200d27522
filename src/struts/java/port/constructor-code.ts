import { isStatic, type JavaMethod, type Statement } from '../syntax/syntax-tree.js';
import { isBuiltAtStartUp, type ClassContext, type Obstacle } from './class-context.js';
import { block, listCode, paragraphs, type Lines } from './code.js';
import { javaComment, keptComments } from './comments.js';
import { guardOf } from './decorator-code.js';
import { fieldGiven, fieldNameOf, isReflection } from './idioms.js';
import { holderOf } from './method-body.js';
import { lineOf } from './ported-class.js';
import { commentsOf } from './property-code.js';
import { ValueCode } from './value-code.js';

/** `name = value` or `setName(value)`, for a plain setter. Undefined for anything else. */
function statementCode(statement: Statement, method: JavaMethod, context: ClassContext): string | undefined {
  const { ported, port } = context;
  if (fieldGiven(statement, method) !== undefined) return '';
  const isOwnCall =
    statement.kind === 'call' && statement.target?.every((each) => /^(?:this|super)$/.test(each)) === true;
  const passesOn = (args: Statement & { kind: 'call' }): boolean =>
    args.args.every(
      (each) => each.kind === 'name' && method.parameters.some(({ name }) => name === each.path.join()),
    );
  if (isOwnCall && statement.name === 'super') return passesOn(statement) ? '' : undefined;
  const properties = lineOf(ported).flatMap((each) => each.properties);
  const isSetter = isOwnCall && statement.args.length === 1;
  const [field, value] =
    statement.kind === 'assign'
      ? [fieldNameOf(statement.target), statement.value]
      : [
          isSetter
            ? properties.find(({ accessors }) => accessors.some(({ name }) => name === statement.name))?.field
                ?.name
            : undefined,
          isSetter ? statement.args[0] : undefined,
        ];
  const { property, slot } = holderOf(field, context) ?? {};
  if (!property || !slot || !value || property.hook) return undefined;
  const code = new ValueCode(context).of(
    value,
    port.java.types.seenFrom(ported.java, property.owner, property.type),
  );
  return code && `this.${slot.name} = ${code};`;
}

/** The one that Struts or Spring calls. A model with no plain constructor is never made by a request. */
function usedConstructor({ ported: { java, role } }: ClassContext): JavaMethod | undefined {
  const { constructors } = java;
  const injecting = constructors.find(({ annotations }) =>
    annotations.some(({ name }) => /^(?:Autowired|Inject)$/.test(name)),
  );
  const plain = constructors.find(({ parameters }) => parameters.length === 0);
  return role === 'model' || role === 'exception' ? plain : (injecting ?? plain ?? constructors[0]);
}

/** What it ports of a constructor or an initializer. If that is not all of it, the whole is an obstacle. */
function bodyOf(method: JavaMethod, context: ClassContext): Lines {
  const { ported, obstacles } = context;
  const { statements = [], comments = [], calls = [] } = method.body ?? {};
  const isPorted = ported.properties.some(({ isReflected }) => isReflected) || !calls.includes('newInstance');
  if (isReflection(method.body) && isPorted) {
    const others = statements.flatMap((each) => statementCode(each, method, context) || []);
    return [...keptComments(comments), ...others];
  }
  const codes = statements.map((each) => statementCode(each, method, context));
  if (!codes.includes(undefined)) return [...keptComments(comments), ...(codes as string[]).filter(Boolean)];
  obstacles.push({ file: ported.java.file, line: method.line, java: method.text, what: 'the constructor' });
  return [];
}

function obstaclesOf({ ported }: ClassContext): Obstacle[] {
  const { java, services, role } = ported;
  const guard = guardOf(java);
  return [
    ...(guard
      ? [{ file: java.file, line: guard.line, java: guard.text, what: `the check @${guard.name}` }]
      : []),
    ...(java.isAbsent && role === 'action'
      ? [{ ...java, java: '', what: 'all that Java did before an action' }]
      : []),
    ...[...services.keys()].flatMap(({ setter }) =>
      setter ? { file: java.file, line: setter.line, java: setter.text, what: `${setter.name}()` } : [],
    ),
  ];
}

/** Java that has no place in the new class, and stops nothing: static blocks and the other constructors. */
function leftOver(used: JavaMethod | undefined, context: ClassContext): Lines[] {
  const { java } = context.ported;
  const onlyCopies = (method: JavaMethod): boolean =>
    method.body?.statements.every(
      (each) => fieldGiven(each, method) ?? (each.kind === 'call' && each.name === 'super'),
    ) === true;
  return [
    ...java.initializers.filter(isStatic),
    ...java.constructors.filter((each) => each !== used && !onlyCopies(each)),
  ].map((method) => [
    ...keptComments(method.comments),
    ...context.module.note(
      { file: java.file, line: method.line },
      `Port this ${isStatic(method) ? 'static block' : 'constructor'} of ${java.name}, if it is needed.`,
    ),
    ...javaComment(method.text),
  ]);
}

/** Call it last, since the other members add to its obstacles. */
export function constructorCode(context: ClassContext): Lines {
  const { ported, names, module } = context;
  const { java, parent, role } = ported;
  if (role === 'service') return [];
  const used = usedConstructor(context);
  const statements = [
    ...java.initializers.filter((each) => !isStatic(each)),
    ...(used ? [used] : []),
  ].flatMap((each) => bodyOf(each, context));
  const refusals = [...obstaclesOf(context), ...context.obstacles].flatMap((obstacle) => {
    const message = `Port ${obstacle.what} of ${java.name}.`;
    const kept = obstacle.java ? javaComment(obstacle.java) : [`// ${message}`];
    return isBuiltAtStartUp(ported)
      ? [...module.note(obstacle, message), ...(obstacle.java ? kept : [])]
      : [...kept, `${module.refusal(obstacle, 'hook', message)};`];
  });
  const dependencies = names.dependenciesOf(ported);
  const inherited = dependencies.filter(({ owner }) => owner !== ported);
  const isNeeded = statements.length + refusals.length > 0 || inherited.length < dependencies.length;
  const parameters = (isNeeded ? dependencies : []).map(({ name, provider, owner, property }) =>
    owner === ported
      ? [...commentsOf(property), `protected readonly ${name}: ${module.class(provider)}`].join('\n')
      : `${name}: ${module.class(provider)}`,
  );
  const hasSuper = parent !== undefined || ported.extendsSupport || role === 'exception';
  const body = [
    ...(hasSuper
      ? [
          listCode(
            'super(',
            inherited.map(({ name }) => name),
            ');',
          ),
        ]
      : []),
    ...statements,
    ...refusals,
  ];
  const head = listCode('constructor(', parameters, ')', parameters.length > 1 ? 110 : 4);
  return paragraphs([
    isNeeded ? [...keptComments(used?.comments ?? []), ...block(head, body)] : [],
    ...leftOver(used, context),
  ]);
}
