import { simpleName } from '../../../compiler/class-registry.js';
import { STEREOTYPES } from '../beans.js';
import type { JavaProject } from '../java-project.js';
import { annotationOf, type JavaClass } from '../syntax/syntax-tree.js';
import { fieldGiven } from './idioms.js';
import { collectionOf, isOfPlatform, scalarOf } from './library-types.js';
import { annotationsOf, type Property } from './members.js';

const INJECTS = ['Autowired', 'Resource', 'Inject', 'EJB', 'Requirement', 'Reference', 'PersistenceContext'];
const NAMED_AS_SERVICE = /\w(?:Service|Dao|DAO|Manager|Repository|Mapper|Facade|Biz)(?:I|Impl|Imp)?$/;

/** Whether a container fills the property, or is told to. */
export function isInjected(property: Property, users: readonly JavaClass[], { beans }: JavaProject): boolean {
  const { owner, name, field } = property;
  const { constructors } = owner;
  const injecting =
    constructors.length === 1 ? constructors : constructors.filter((each) => annotationOf(each, ...INJECTS));
  return (
    annotationOf({ annotations: annotationsOf(property) }, 'Value', ...INJECTS) !== undefined ||
    users.some((type) => beans.wiringOf(type, name) !== undefined) ||
    (field !== undefined &&
      (field.comments.some((comment) => /@plexus\.(?:requirement|configuration)/.test(comment)) ||
        injecting.some((each) =>
          each.body?.statements.some((statement) => fieldGiven(statement, each) === field.name),
        ) ||
        (field.modifiers.has('final') &&
          !field.initial &&
          annotationOf(owner, 'RequiredArgsConstructor') !== undefined)))
  );
}

/** Spring's plugin wires by name with no word in the source, so a type's own name and annotations count too. */
export function isService(property: Property, users: readonly JavaClass[], java: JavaProject): boolean {
  const { type, name, settableAt } = property;
  if (type.isVariable || property.hook || (scalarOf(type) ?? collectionOf(type))) return false;
  const declared = java.sources.find(type.name);
  if (declared?.kind === 'enum') return false;
  if (isInjected(property, users, java)) return true;
  if (declared === undefined && isOfPlatform(type)) return false;
  const holdsData =
    declared !== undefined &&
    (annotationOf(declared, 'Entity', 'Data') !== undefined ||
      declared.methods.some(
        (each) => each.name === 'getId' && each.parameters.length === 0 && declared.kind === 'class',
      ));
  const isBean = (declared && annotationOf(declared, ...STEREOTYPES)) ?? java.beans.classNameOf(name);
  const isAbstract = declared === undefined || declared.kind === 'interface';
  return (
    !holdsData &&
    (NAMED_AS_SERVICE.test(simpleName(type.name)) ||
      (isBean !== undefined && isAbstract && settableAt !== undefined))
  );
}
