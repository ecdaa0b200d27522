import { typeNamed, type JavaType } from '../java-types.js';
import type { ClassContext } from './class-context.js';
import { collectionOf, isFile, itemOf, platformName, scalarOf } from './library-types.js';

const OBJECT = typeNamed('Object');

/** A class that the project does not get is `unknown`. */
export function typeCode(type: JavaType, context: ClassContext): string {
  const { port, module } = context;
  const code = (inner: JavaType = OBJECT): string => typeCode(inner, context);
  if (type.isVariable) return type.name;
  const ported = port.find(type.name);
  if (ported !== undefined) {
    const args = type.args.length === ported.java.typeParameters.length ? type.args.map(code) : [];
    return (
      module.class(ported, 'type') + (args.every((each) => each === 'unknown') ? '' : `<${args.join(', ')}>`)
    );
  }
  if (port.java.sources.find(type.name) !== undefined) return 'unknown';
  const item = itemOf(type);
  switch (collectionOf(type)) {
    case 'list':
      return item?.name === 'byte' ? 'Buffer' : `${code(item)}[]`;
    case 'set':
      return `Set<${code(item)}>`;
    case 'map':
      return `Map<${code(type.args[0])}, ${code(item)}>`;
    default:
      if (isFile(type)) return module.library('UploadedFile', 'type');
      if (platformName(type) === 'Optional') return code(item);
      return platformName(type).endsWith('InputStream')
        ? module.library('Readable', 'type')
        : (scalarOf(type)?.code ?? 'unknown');
  }
}

/** What `@Bindable` is told of the type. Undefined where only a converter knows it. */
export function bindingCode(type: JavaType, context: ClassContext): string | undefined {
  const { port, module } = context;
  const ported = port.find(type.name);
  if (ported !== undefined) return module.class(ported);
  const item = collectionOf(type) && itemOf(type);
  if (item !== undefined) {
    const inner = bindingCode(item, context);
    return inner && collectionOf(type) === 'list' ? `[${inner}]` : inner;
  }
  const name = scalarOf(type)?.binding;
  return name === 'Int' || name === 'Long' || name === 'Double' ? module.library(name) : name;
}
