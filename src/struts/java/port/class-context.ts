import type { Position } from '../../report.js';
import type { WrittenRule } from '../../validators/written-rule.js';
import type { MemberNames } from './member-names.js';
import type { ModuleCode } from './module-code.js';
import type { Port } from './port.js';
import type { PortedClass } from './ported-class.js';

/** What the configuration says of validation. */
export interface RuleSettings {
  /** The parameter `validateAnnotatedMethodOnly`. Without it, Struts checks the rules of all methods for each. */
  readonly annotatedMethodOnly: boolean;
  readonly hasBeanValidation: boolean;
  canRun(rule: WrittenRule): boolean;
}

/** Java that has to run before an instance may be used, and is not ported. */
export interface Obstacle extends Position {
  readonly java: string;
  readonly what: string;
}

/** The writing of one class. */
export interface ClassContext {
  readonly port: Port;
  readonly ported: PortedClass;
  readonly module: ModuleCode;
  readonly names: MemberNames;
  readonly rules: RuleSettings;
  /** These three are filled in as its members are written. */
  readonly obstacles: Obstacle[];
  readonly decorators: string[];
  readonly interfaces: Set<string>;
}

/** Nest builds these at start-up, so their constructors must not refuse. What the library calls in them does. */
export function isBuiltAtStartUp({ role }: PortedClass): boolean {
  return role !== 'action' && role !== 'model';
}
