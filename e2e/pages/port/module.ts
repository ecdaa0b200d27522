import { join } from 'node:path';
import { ActionModule } from 'nestjs-actions';
import { loadStrutsApp } from 'nestjs-actions/struts';
import * as actions from './actions.js';
import { Address, CentsConverter, Item, Member, MultipleValidator } from './values.js';

const classes = { ...actions, Address, CentsConverter, Item, Member, MultipleValidator };

/** @param folder Holds `webapp` and `resources`, as they were recorded. */
export function pagesModule(folder: string) {
  return ActionModule.forRoot(
    loadStrutsApp({
      webRoot: join(folder, 'webapp'),
      classPath: join(folder, 'resources'),
      classes,
      jsp: { escapeEl: false },
    }),
  );
}
