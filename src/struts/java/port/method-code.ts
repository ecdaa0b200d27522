import { capitalize } from '../../../support/text.js';
import { decapitalize } from '../beans.js';
import { typeNamed } from '../java-types.js';
import { annotationOf, isPublic, isStatic, type JavaClass, type JavaMethod } from '../syntax/syntax-tree.js';
import type { ClassContext } from './class-context.js';
import { block, isKeyword, keyCode, listCode, type Lines } from './code.js';
import { javaComment, keptComments } from './comments.js';
import { otherAnnotations, ruleDecorators, workflowDecorators } from './decorator-code.js';
import { ENTRIES, hookFor, type Hook } from './hooks.js';
import { assignedField } from './idioms.js';
import { holderOf, portedBody, refusingBody } from './method-body.js';
import { descendantsOf, lineOf } from './ported-class.js';
import { reservedNames, takesNothing } from './slots.js';
import { typeCode } from './type-code.js';

/** Writes a class's methods. */
export class MethodCode {
  readonly #hooks = new Set<Hook>();

  constructor(private readonly context: ClassContext) {}

  all(): Lines[] {
    const { ported, names, port } = this.context;
    const methods = names.methodsOf(ported);
    const hookOf = (method: JavaMethod): Hook | undefined =>
      method.body && !isStatic(method)
        ? hookFor(method, ported.java, ported.role, port.java.types)
        : undefined;
    const written = methods.map((method) => {
      const hook = hookOf(method);
      if (hook === undefined) return this.#method(method);
      return this.#hooks.has(hook)
        ? []
        : this.#hook(
            hook,
            methods.filter((each) => hookOf(each) === hook),
          );
    });
    const isFirstOfRole = ported.parent?.role !== ported.role;
    const entries = (isFirstOfRole ? (ENTRIES[ported.role] ?? []) : []).filter(
      (hook) => !this.#hooks.has(hook),
    );
    return [...written, ...entries.map((hook) => this.#hook(hook, [])), ...this.#missing()];
  }

  #lead(method: JavaMethod): Lines {
    return [...keptComments(method.comments), ...otherAnnotations(method)];
  }

  #hook(hook: Hook, methods: readonly JavaMethod[]): Lines {
    const { module, ported, interfaces } = this.context;
    const [first, ...others] = methods;
    this.#hooks.add(hook);
    interfaces.add(module.library(hook.implements, 'type'));
    const head = module.withTypes(`${hook.name}(${hook.parameters}): ${hook.returns}`);
    const returns = hook.returns !== 'void';
    if (first === undefined) {
      const topic = ported.role === 'interceptor' || ported.role === 'filter' ? 'guard' : 'plugin';
      return block(head, [
        `return ${module.refusal(ported.java, topic, `Write ${ported.java.name}.${hook.name}().`)};`,
      ]);
    }
    const stored = returns || others.length > 0 ? undefined : holderOf(assignedField(first), this.context);
    const isEmpty = !returns && others.length === 0 && first.body!.statements.length === 0;
    const storing =
      stored?.property.hook === hook
        ? [`this.${stored.slot.name} = ${/^\w+/.exec(hook.parameters)![0]};`]
        : undefined;
    const body = (isEmpty ? [] : storing) ?? [
      ...others.flatMap(({ text }) => javaComment(text)),
      ...refusingBody(first, returns, this.context),
    ];
    return [...methods.flatMap((each) => this.#lead(each)), ...block(head, body)];
  }

  #method(method: JavaMethod): Lines {
    const { context } = this;
    const { ported, names, module } = context;
    if (method.body === undefined && ported.role !== 'service')
      return [...keptComments(method.comments), ...javaComment(method.text)];
    const signature = isStatic(method)
      ? { method, owner: ported, name: names.ofStatic(ported, method) }
      : names.ofMethod(ported, method);
    const { name } = signature;
    const types = names.typesOf(signature, ported);
    const returned = types.pop()!;
    const isBuiltIn = ported.role === 'action' && /^(?:execute|input)$/.test(name) && !isStatic(method);
    const isOutcome =
      isBuiltIn ||
      (ported.role === 'action' &&
        takesNothing(method) &&
        isPublic(signature.method) &&
        returned.name === 'String' &&
        !/^(?:get\p{Lu}|toString$)/u.test(name));
    const parameters = method.parameters.map((each, index) => {
      const own = method.name === 'setModel' && index === 0 ? 'model' : each.name;
      return `${isKeyword(own) ? `${own}Value` : own}: ${typeCode(types[index]!, context)}`;
    });
    const returns = isOutcome ? module.library('ActionOutcome', 'type') : typeCode(returned, context);
    const modifiers = [
      isPublic(method) ||
      isPublic(signature.method) ||
      name.startsWith('#') ||
      isStatic(method) ||
      isBuiltIn ||
      this.#isPublicAbove(method)
        ? ''
        : 'protected ',
      isStatic(method) ? 'static ' : '',
      signature.owner !== ported || (isBuiltIn && ported.extendsSupport) ? 'override ' : '',
    ];
    const head = listCode(`${modifiers.join('')}${name}(`, parameters, `): ${returns}`, 4);
    const [implementation, scope] = this.#implementationOf(method);
    const body =
      (ported.role === 'service'
        ? undefined
        : portedBody(method, name, isOutcome ? typeNamed('String') : returned, isOutcome, context)) ??
      refusingBody(implementation, returns !== 'void', context, scope);
    this.#noteInterfaces(name, returns);
    return [
      ...this.#lead(method),
      ...this.#hookNote(method, name),
      ...this.#decorators(method, name),
      ...block(head, body),
    ];
  }

  #isPublicAbove({ name }: JavaMethod): boolean {
    return lineOf(this.context.ported).some(({ mapped }) => mapped.has(name));
  }

  #decorators(method: JavaMethod, name: string): Lines {
    const { context } = this;
    const property = /^(?:get|is|set)(.+)$/.exec(method.name)?.[1];
    const site = property === undefined ? { method: name } : { property: decapitalize(property) };
    context.decorators.push(...ruleDecorators(method.annotations, site, context));
    if (
      annotationOf(method, 'PostConstruct') ||
      (method.name === 'afterPropertiesSet' && method.body?.statements.length)
    )
      context.obstacles.push({
        file: context.ported.java.file,
        line: method.line,
        java: '',
        what: `the call of ${method.name}()`,
      });
    return context.ported.role === 'action' && !name.startsWith('#')
      ? workflowDecorators(method, context)
      : [];
  }

  /** A service's interface has its Java in the one class that implements it. */
  #implementationOf(method: JavaMethod): [JavaMethod, JavaClass | undefined] {
    const { port, ported } = this.context;
    const implementation = method.body ? undefined : port.implementationOf(ported.java);
    for (const scope of implementation ? port.java.types.lineage(implementation) : []) {
      const written = ({ parameters }: JavaMethod): string => parameters.map(({ type }) => type.name).join();
      const alike = scope.methods.filter(
        (each) =>
          each.body && each.name === method.name && each.parameters.length === method.parameters.length,
      );
      const found = alike.length === 1 ? alike[0] : alike.find((each) => written(each) === written(method));
      if (found !== undefined) return [found, scope];
    }
    return [method, undefined];
  }

  #noteInterfaces(name: string, returns: string): void {
    const { ported, module, interfaces, port } = this.context;
    const is = (type: string): boolean => ported.role === 'action' && port.java.types.is(ported.java, type);
    if (name === 'getModel' && (is('ModelDriven') || is('ScopedModelDriven')))
      interfaces.add(`${module.library('ModelDriven', 'type')}<${returns}>`);
    if (name === 'prepare' && is('Preparable')) interfaces.add(module.library('Preparable', 'type'));
  }

  /** Struts asks for the interface, and the library only for the name. */
  #hookNote(method: JavaMethod, name: string): Lines {
    const { ported, port, module } = this.context;
    const [, stem] = /^prepare(\p{Lu}.*|)$/u.exec(name) ?? [];
    const classes = [ported, ...descendantsOf(ported)];
    if (
      stem === undefined ||
      ported.role !== 'action' ||
      classes.some(({ java }) => port.java.types.is(java, 'Preparable'))
    )
      return [];
    const action = stem && decapitalize(stem);
    if (action && !classes.some((each) => port.methodOf(each, action))) return [];
    const message = `Struts did not call ${name}(), as the class is not Preparable. Here it runs before ${action ? `${action}()` : 'every action'}, unless you rename it.`;
    return module.note({ file: ported.java.file, line: method.line }, message);
  }

  /** Struts starts with a mapping to a method that is not there, and the library does not. */
  #missing(): Lines[] {
    const { ported, names, module } = this.context;
    const isThere = (name: string): boolean =>
      names.has(ported, name) ||
      (ported.extendsSupport && reservedNames(ported).includes(name)) ||
      lineOf(ported)
        .slice(1)
        .some(({ mapped }) => mapped.has(name));
    return [...ported.mapped]
      .filter(([name]) => !isThere(name))
      .map(([name, at]) => {
        const old = `do${capitalize(name)}`;
        const value = names.has(ported, old)
          ? `this.${old}()`
          : module.refusal(
              at,
              'action',
              `Write ${ported.java.name}.${name}(), which is mapped here and is not in the sources.`,
            );
        return block(`${keyCode(name)}(): ${module.library('ActionOutcome', 'type')}`, [`return ${value};`]);
      });
  }
}
