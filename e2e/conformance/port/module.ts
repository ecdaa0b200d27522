import { join } from 'node:path';
import { ActionModule } from 'nestjs-actions';
import { loadStrutsXml } from 'nestjs-actions/struts';
import * as binding from './binding-actions.js';
import * as interceptors from './interceptors.js';
import * as mapping from './mapping-actions.js';
import { viewFunctions } from './printing.js';
import * as results from './result-actions.js';
import * as state from './state-actions.js';
import { AppException, DataException, OtherException, Point, PointConverter, User } from './values.js';
import * as workflow from './workflow-actions.js';

const classes = {
  ...binding,
  ...interceptors,
  ...mapping,
  ...results,
  ...state,
  ...workflow,
  AppException,
  DataException,
  OtherException,
  Point,
  PointConverter,
  User,
};

/** @param folder Holds `app`, the Struts configuration as it was recorded, and `web`, the views. */
export function conformanceModule(folder: string) {
  return ActionModule.forRoot({
    ...loadStrutsXml(join(folder, 'app/struts.xml'), { classes }),
    views: { root: join(folder, 'web') },
    expressions: { functions: viewFunctions },
    ambientContext: true,
  });
}
