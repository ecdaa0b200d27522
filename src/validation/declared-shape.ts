import type { Type } from '@nestjs/common';

/** What validation needs of a binding plan. */
export type DeclaredShape =
  | { readonly kind: 'scalar' }
  | { readonly kind: 'list' | 'set' | 'map'; readonly item: DeclaredShape }
  | DeclaredBean;

export interface DeclaredBean {
  readonly kind: 'bean';
  readonly type: Type<object>;
  readonly fields: ReadonlyMap<string, { readonly shape: DeclaredShape; readonly lazy: boolean }>;
  readonly impliedNested: readonly string[];
  narrow(object: object): DeclaredBean;
}
