import { allRules, type StrictOption, type StrictRules } from '../../action/strict.js';
import { isPlainObject } from '../../support/classes.js';
import { ParamReader } from '../../support/param-reader.js';

/** The rules that hold once the option is laid over the inherited ones. */
export function readStrict(option: StrictOption | undefined, inherited: StrictRules): StrictRules {
  if (option === undefined) return inherited;
  if (typeof option === 'boolean') return allRules(option);
  if (!isPlainObject(option))
    throw new Error(`strict is ${JSON.stringify(option)}. Make it true, false or an object of rules.`);
  const params = new ParamReader(option);
  const rules = Object.entries(inherited).map(([name, on]) => [name, params.boolean(name, on as boolean)]);
  params.rejectRest();
  return Object.fromEntries(rules) as StrictRules;
}
