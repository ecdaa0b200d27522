import { simpleName } from '../../compiler/class-registry.js';
import { capitalize, glob } from '../../support/text.js';
import { decapitalize } from '../java/beans.js';
import type { Role } from '../java/port/hooks.js';
import type { Port } from '../java/port/port.js';
import type { PortedClass } from '../java/port/ported-class.js';
import { isPublic, type JavaClass } from '../java/syntax/syntax-tree.js';
import type { Position } from '../report.js';
import type { Need, NeedKind, Needs } from '../xml/needs.js';

const ROLES: Readonly<Partial<Record<NeedKind, Role>>> = {
  'action class': 'action',
  interceptor: 'interceptor',
  'result type': 'result type',
  exception: 'exception',
  validator: 'validator',
  converter: 'converter',
  'model class': 'model',
};

/** Which class of the port answers to each name that the configuration uses. */
export class Wiring {
  /** By Java's class name, or by the name of a bean. */
  readonly classes = new Map<string, PortedClass>();
  /** For the names that a plugin declared. */
  readonly interceptors = new Map<string, PortedClass>();
  readonly resultTypes = new Map<string, PortedClass>();
  /** A plugin's package may have a login check in its default stack, so each gets an interceptor that refuses. */
  readonly packages = new Map<string, PortedClass>();

  constructor(private readonly port: Port) {}

  /** Actions come first, so that no class is taken for something else because that named it earlier. */
  supply(needs: Needs): void {
    const isAction = ({ kind }: Need): number => Number(kind === 'action class' || kind === 'wildcard class');
    for (const need of needs.missing.toSorted((a, b) => isAction(b) - isAction(a))) {
      const { kind, name } = need;
      const standIn = (suffix: string, role: Role): PortedClass =>
        this.port.add(`${capitalize(name.replaceAll('.', '-'))}-${suffix}`, role, need);
      if (kind === 'wildcard class')
        for (const each of this.#candidates(name)) this.add(each, 'action', need);
      else if (kind === 'package') this.packages.set(name, standIn('Stack', 'interceptor'));
      else if (kind === 'interceptor' && !needs.isClassName(name))
        this.interceptors.set(name, standIn('Interceptor', 'interceptor'));
      else if (kind === 'result type' && !needs.isClassName(name))
        this.resultTypes.set(name, standIn('Result', 'result type'));
      else if (ROLES[kind] !== undefined) this.add(name, ROLES[kind], need);
    }
  }

  add(name: string, role: Role, at: Position): void {
    this.classes.set(name, this.port.add(this.#classNameOf(name), role, at));
  }

  /** Every class is listed under its Java name, by which its bundles and rules are found and sessions keep it. */
  addTheRest(): void {
    for (const ported of this.port.classes)
      if (
        ported.role !== 'service' &&
        ported.role !== 'filter' &&
        (!ported.java.isAbsent || ported.role === 'model')
      )
        this.classes.set(ported.java.fullName, ported);
  }

  /** Spring names a bean after its class, in more ways than can be read here. */
  #classNameOf(name: string): string {
    const { beans, sources } = this.port.java;
    const [only, other] = name.includes('.')
      ? []
      : sources.classes.filter((type) => decapitalize(type.name) === name);
    return (
      beans.classNameOf(name) ?? sources.findDotted(name)?.fullName ?? (only && !other ? only.fullName : name)
    );
  }

  #candidates(template: string): string[] {
    const { beans, sources, types } = this.port.java;
    const pattern = glob(template.replace(/\{\d\}/g, '*'));
    const couldBeAction = (type: JavaClass | undefined): boolean =>
      type?.kind === 'class' &&
      !type.modifiers.has('abstract') &&
      (types.is(type, 'Action', 'ActionSupport') ||
        simpleName(type.fullName).endsWith('Action') ||
        type.methods.some((each) => each.name === 'execute' && isPublic(each)));
    return [...beans.names, ...sources.classes.map(({ fullName }) => fullName)].filter(
      (name) => pattern.test(name) && couldBeAction(sources.find(beans.classNameOf(name) ?? name)),
    );
  }
}
