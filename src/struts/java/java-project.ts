import { Beans } from './beans.js';
import { Constants } from './constants.js';
import type { JavaSources, SourceFile } from './java-sources.js';
import { JavaTypes } from './java-types.js';

/** All that is known of a project's Java. */
export interface JavaProject {
  readonly sources: JavaSources;
  readonly types: JavaTypes;
  readonly constants: Constants;
  readonly beans: Beans;
}

/** @param xmlFiles Those that may hold Spring's beans. */
export function javaProject(sources: JavaSources, xmlFiles: readonly SourceFile[]): JavaProject {
  const types = new JavaTypes(sources);
  const constants = new Constants(types);
  return { sources, types, constants, beans: new Beans(sources, constants, xmlFiles) };
}
