import type { Type } from '@nestjs/common';
import type { Converter } from '../../action/converter.js';
import type { ActionSettings } from '../../definitions/options/action-settings.js';
import type { ClassPath } from '../class-path.js';
import { readEntries, type Entry } from '../property-entries.js';
import type { Report } from '../report.js';
import type { Needs } from '../xml/needs.js';
import { typeOfJava } from './java-types.js';

export const GLOBAL_CONVERSION_FILES = ['struts-conversion.properties', 'xwork-conversion.properties'];

/** Struts' converters for enums, files and the like, whose work is built in. */
const BUILT_IN = /^(?:com\.opensymphony\.xwork2|org\.apache\.struts2)\.(?:conversion|util)\./;

/** The converter that an entry names. Undefined for a built-in one, and for one that is still to be written. */
export function converterIn(entry: Entry, needs: Needs): Type<Converter> | undefined {
  const builtIn = BUILT_IN.test(entry.text) && needs.find(entry.text) === undefined;
  return builtIn ? undefined : needs.require<Converter>('converter', entry.text, entry);
}

/** The converters for whole types. */
export function globalConverters(
  classPath: ClassPath,
  needs: Needs,
  report: Report,
): ActionSettings['converters'] {
  const entries = GLOBAL_CONVERSION_FILES.flatMap((file) => {
    const path = classPath.find(file);
    return path === undefined ? [] : readEntries(path, file);
  });
  const byType = new Map<unknown, { entry: Entry; converter: Type<Converter> }>();
  for (const entry of entries) {
    const converter = converterIn(entry, needs);
    if (BUILT_IN.test(entry.text) && converter === undefined) continue;
    const type =
      needs.find(entry.name) ??
      needs.findEnum(entry.name) ??
      typeOfJava(entry.name) ??
      needs.require('model class', entry.name, entry);
    if (type === undefined || converter === undefined) continue;
    const earlier = byType.get(type);
    if (earlier === undefined || earlier.entry.name === entry.name) byType.set(type, { entry, converter });
    else if (earlier.converter !== converter)
      report.warn(
        entry,
        `${entry.name} is the same type here as ${earlier.entry.name}, whose converter counts.`,
      );
  }
  return [...byType].map(([type, { converter }]) => [type as Type<unknown>, converter]);
}
