import { textOf } from '../jsp/el/values.js';

export interface AttributeParts {
  /** Text, any object, an inner definition, or a list of attributes. */
  readonly value?: unknown;
  /** Such as `S2:member.name`. It counts when there is no value. */
  readonly expression?: string | undefined;
  readonly type?: string | undefined;
  readonly role?: string | undefined;
  /** A list that follows on from the one that it would replace. */
  readonly inherit?: boolean;
}

/** What a definition or a tag hands to a template. A page meets these as the items of a list. */
export class TilesAttribute implements AttributeParts {
  readonly value: unknown;
  readonly expression: string | undefined;
  readonly type: string | undefined;
  readonly role: string | undefined;
  readonly inherit: boolean;

  constructor({ value, expression, type, role, inherit = false }: AttributeParts) {
    [this.value, this.expression, this.type, this.role, this.inherit] = [
      value,
      expression,
      type,
      role,
      inherit,
    ];
  }

  toString(): string {
    return textOf(this.value);
  }
}

function addMissing(own: Map<string, TilesAttribute>, parents: ReadonlyMap<string, TilesAttribute>): void {
  for (const [name, parent] of parents) {
    const mine = own.get(name);
    if (mine === undefined) own.set(name, parent);
    else if (mine.inherit && Array.isArray(mine.value) && Array.isArray(parent.value))
      own.set(
        name,
        new TilesAttribute({ ...mine, value: [...parent.value, ...mine.value], inherit: parent.inherit }),
      );
  }
}

/** A template and its attributes: a definition, or what a template that is running sees. */
export class TilesContext {
  template: TilesAttribute | undefined;
  preparer: string | undefined;
  role: string | undefined;
  /** The definition that it has still to inherit from. */
  extends: string | undefined;
  readonly local = new Map<string, TilesAttribute>();
  /** These reach every template below, too. */
  readonly cascaded = new Map<string, TilesAttribute>();

  /** The context of what this one inserts. */
  static below(parent: TilesContext | undefined): TilesContext {
    const context = new TilesContext();
    if (parent !== undefined) addMissing(context.cascaded, parent.cascaded);
    return context;
  }

  get(name: string): TilesAttribute | undefined {
    return this.local.get(name) ?? this.cascaded.get(name);
  }

  put(name: string, attribute: TilesAttribute, cascades: boolean): void {
    (cascades ? this.cascaded : this.local).set(name, attribute);
  }

  /** Takes from the parent whatever it lacks. */
  inherit(parent: TilesContext): this {
    this.template ??= parent.template;
    this.preparer ??= parent.preparer;
    this.role ??= parent.role;
    addMissing(this.local, parent.local);
    addMissing(this.cascaded, parent.cascaded);
    return this;
  }
}
