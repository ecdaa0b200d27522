import type { Outline } from '../validation/schema-outline.js';
import { schemaConstraints } from '../validation/schema-rules.js';
import { BIGINT, BOOLEAN, DATE, LONG, NUMBER, STRING, enumScalar, type Scalar } from './scalars.js';
import { createField, type Bean, type Field, type Shape } from './shapes.js';

const SCALARS = new Map([
  ['boolean', BOOLEAN],
  ['integer', LONG],
  ['number', NUMBER],
  ['integer number', NUMBER],
  ['bigint', BIGINT],
  ['date', DATE],
]);

/** Where the schema takes several types, or does not say, it gets the text and judges that itself. */
function scalarOf({ types, choices, takesBlank }: Outline): Scalar {
  if (choices !== undefined && !takesBlank && !types.has('boolean'))
    return enumScalar(Object.fromEntries(choices.map((choice) => [String(choice), choice])), false);
  return SCALARS.get([...types].sort().join(' ')) ?? STRING;
}

/** What a field learns from its part of a schema. */
export function schemaTraits(outline: Outline, required: boolean): Partial<Field> {
  const optional = !required || outline.nullable;
  const { minLength, maxLength } = (outline.item ?? outline).keywords;
  return {
    optional,
    nullable: outline.nullable,
    countsLength: (minLength ?? maxLength) !== undefined,
    constraints: schemaConstraints(outline, optional),
  };
}

/** What a schema makes bindable, and how text converts there. */
export function schemaShape(outline: Outline, beans = new Map<Outline, Bean>(), lists = 0): Shape {
  const { types, properties, required, item, key } = outline;
  if (types.size === 1 && types.has('file'))
    throw new Error(
      'Its schema holds a file, which is never bound. Leave that out, and take it in withUploadedFiles().',
    );
  // A schema for any JSON value contains itself with no object between, and a name must end somewhere.
  if ((types.has('string') && properties.size === 0) || lists > 8) return scalarOf(outline);
  const itemShape = (): Shape => (item === undefined ? STRING : schemaShape(item, beans, lists + 1));
  if (types.has('array')) return { kind: 'list', item: itemShape() };
  if (types.has('set')) return { kind: 'set', item: itemShape() };
  if (types.has('map')) {
    const mapKey = key && scalarOf(key);
    return { kind: 'map', item: itemShape(), mapKey: mapKey === STRING ? undefined : mapKey };
  }
  if (!types.has('object')) return scalarOf(outline);
  if (properties.size === 0 && item !== undefined) return { kind: 'map', item: itemShape(), record: true };
  const known = beans.get(outline);
  if (known !== undefined) return known;
  const fields = new Map<string, Field>();
  const bean: Bean = { kind: 'bean', type: Object, fields, impliedNested: [], narrow: () => bean };
  beans.set(outline, bean);
  for (const [name, property] of properties) {
    if (name in Object.prototype)
      throw new Error(`Its schema has a property named ${name}, which every object inherits. Rename it.`);
    fields.set(
      name,
      createField(name, schemaShape(property, beans), schemaTraits(property, required.has(name))),
    );
  }
  return bean;
}
