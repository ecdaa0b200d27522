import { simpleName } from '../../../compiler/class-registry.js';
import { capitalize } from '../../../support/text.js';
import type { Position } from '../../report.js';
import type { JavaType } from '../java-types.js';
import type { JavaClass, JavaMethod } from '../syntax/syntax-tree.js';
import type { Role } from './hooks.js';
import type { Property } from './members.js';

export interface Binding {
  readonly type: JavaType;
  readonly depth?: number | undefined;
}

/** A class of the new project. */
export interface PortedClass {
  readonly java: JavaClass;
  readonly role: Role;
  readonly parent: PortedClass | undefined;
  readonly children: PortedClass[];
  readonly extendsSupport: boolean;
  readonly properties: Property[];
  readonly methods: readonly JavaMethod[];
  /** The properties that Nest injects, with their providers. */
  readonly services: Map<Property, PortedClass>;
  /** By the property's name. */
  readonly bindings: Map<string, Binding>;
  /** The methods that the configuration names, with the place at which it does. */
  readonly mapped: Map<string, Position>;
  /** A URL may choose among its methods. */
  isOpen: boolean;
}

export function lineOf(ported: PortedClass): PortedClass[] {
  return ported.parent === undefined ? [ported] : [ported, ...lineOf(ported.parent)];
}

export function descendantsOf(ported: PortedClass): PortedClass[] {
  return ported.children.flatMap((child) => [child, ...descendantsOf(child)]);
}

/** Stands for a class whose source is not there. */
export function absentClass(fullName: string, { file, line }: Position): JavaClass {
  const packageName = /^(?:[a-z_][\w]*\.)*/.exec(fullName)![0].slice(0, -1);
  const words = simpleName(fullName).split(/[^\p{L}\p{N}_]+/u);
  return {
    annotations: [],
    comments: [],
    typeParameters: [],
    interfaces: [],
    constants: [],
    fields: [],
    methods: [],
    constructors: [],
    initializers: [],
    closingComments: [],
    text: '',
    outer: undefined,
    superclass: undefined,
    name: words
      .map(capitalize)
      .join('')
      .replace(/^(?!\p{L})/u, 'Class'),
    modifiers: new Set(),
    kind: 'class',
    unit: { file, package: packageName, imports: [], header: [], annotations: [] },
    isAbsent: true,
    fullName,
    file,
    line,
  };
}
