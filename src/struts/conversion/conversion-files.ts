import type { BindableType, PropertyRule, PropertyRules } from '../../binding/bindable.js';
import { lineage } from '../../support/classes.js';
import type { ClassPath } from '../class-path.js';
import { Companions, stemOf } from '../companions.js';
import { readEntries, type Entry } from '../property-entries.js';
import type { Report } from '../report.js';
import type { Needs } from '../xml/needs.js';
import { GLOBAL_CONVERSION_FILES, converterIn } from './global-converters.js';
import { typeOfJava } from './java-types.js';

const ENTRY = /^(?:(Element|Collection|Key|KeyProperty|CreateIfNull)_)?(.*)$/s;

/** A class that the port lacks is no error here: `@Bindable` may name the type, and start-up says so if it does not. */
function typeIn({ text }: Entry, needs: Needs): BindableType | undefined {
  return needs.find(text) ?? needs.findEnum(text) ?? typeOfJava(text);
}

function ruleIn(kind: string | undefined, entry: Entry, needs: Needs, report: Report): PropertyRule {
  const { name, text } = entry;
  if (text === '') {
    report.error(entry, `${name} has no value. Give it one, or remove the line.`);
    return {};
  }
  if (kind === undefined) return { converter: converterIn(entry, needs) };
  if (kind === 'KeyProperty') return { keyProperty: text };
  if (kind === 'CreateIfNull') {
    if (!/^(?:true|false)$/i.test(text)) report.error(entry, `${name} is "${text}". Make it true or false.`);
    return { createIfNull: text.toLowerCase() === 'true' };
  }
  const type = typeIn(entry, needs);
  if (kind !== 'Key') return { item: type };
  if (type === undefined) needs.note('model class', text, entry);
  return { mapKey: type };
}

function rulesIn(entries: readonly Entry[], needs: Needs, report: Report): Map<string, PropertyRule> {
  const rules = new Map<string, PropertyRule>();
  for (const entry of entries) {
    const [, kind, property = ''] = ENTRY.exec(entry.name)!;
    if (/^[\p{L}_$][\p{L}\d_$]*$/u.test(property))
      rules.set(property, { ...rules.get(property), ...ruleIn(kind, entry, needs, report) });
    else
      report.warn(
        entry,
        `${entry.name} is passed over. Name one property, in the conversion file of the class that has it.`,
      );
  }
  return rules;
}

/** What the files `Class-conversion.properties` say. A subclass's file adds to its superclass's, and wins. */
export function conversionFiles(
  classPath: ClassPath,
  needs: Needs,
  report: Report,
): PropertyRules | undefined {
  const files = classPath.files.filter(
    (file) => file.endsWith('-conversion.properties') && !GLOBAL_CONVERSION_FILES.includes(file),
  );
  if (files.length === 0) return undefined;
  const byStem = new Map(
    files.map((file) => [stemOf(file), rulesIn(readEntries(classPath.find(file)!, file), needs, report)]),
  );
  const companions = new Companions(files, needs);
  companions.reportOrphans(report);
  return (type, property) => {
    const stems = lineage(type).flatMap((level) => companions.stemsOf(level));
    const rules = stems.reverse().flatMap((stem) => byStem.get(stem)!.get(property) ?? []);
    return rules.length === 0 ? undefined : (Object.assign({}, ...rules) as PropertyRule);
  };
}
