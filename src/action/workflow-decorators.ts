import { SetMetadata, type Type } from '@nestjs/common';
import { methodNames } from '../support/classes.js';
import { methodMetadata } from './decorators.js';

export interface WorkflowOptions {
  /**
   * A higher one runs first.
   * @default 10
   */
  readonly priority?: number;
}

type Phase = 'before' | 'beforeResult' | 'after';

const keyOf = (phase: Phase): string => `nestjs-actions:${phase}`;

function mark(phase: Phase, { priority = 10 }: WorkflowOptions = {}): MethodDecorator {
  return SetMetadata(keyOf(phase), priority);
}

/**
 * The `annotationWorkflow` interceptor calls this before the action's method. A result name that it
 * returns stops the action.
 *
 * @example @Before({ priority: 20 }) checkOwner() { return this.mine ? undefined : 'denied'; }
 */
export function Before(options?: WorkflowOptions): MethodDecorator {
  return mark('before', options);
}

/** The `annotationWorkflow` interceptor calls this before the result, even if the action was stopped. */
export function BeforeResult(options?: WorkflowOptions): MethodDecorator {
  return mark('beforeResult', options);
}

/** The `annotationWorkflow` interceptor calls this after the result, unless a `@Before` method stopped the action. */
export function After(options?: WorkflowOptions): MethodDecorator {
  return mark('after', options);
}

/** The marked methods, in the order in which they run. */
export function workflowMethods(type: Type<object>): Record<Phase, string[]> {
  const of = (phase: Phase): string[] => {
    const priority = (name: string): number | undefined => methodMetadata<number>(keyOf(phase), type, name);
    return methodNames(type)
      .filter((name) => priority(name) !== undefined)
      .sort((a, b) => priority(b)! - priority(a)!);
  };
  return { before: of('before'), beforeResult: of('beforeResult'), after: of('after') };
}
