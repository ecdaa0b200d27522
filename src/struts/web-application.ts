import type { Type } from '@nestjs/common';
import type { Report } from './report.js';
import type { Element } from './xml/elements.js';

/** What the pages of a Struts application may know of the rest of it. */
export interface WebApplication {
  /** An absolute path, like those of `classPath`. */
  readonly webRoot: string;
  readonly classPath: readonly string[];
  /** Of struts.xml: 2, 2.1, 2.3, 2.5, 6 or 6.5. With no DTD it is 6. */
  readonly dtdVersion: number;
  /** From struts.xml, struts.properties and the parameters of Struts' filter. */
  readonly constants: ReadonlyMap<string, string>;
  readonly contextParams: ReadonlyMap<string, string>;
  readonly webXml: Element | undefined;
  readonly report: Report;
  /** The port's class for a Java class name or a bean id. */
  findClass(javaName: string): Type<object> | undefined;
}
