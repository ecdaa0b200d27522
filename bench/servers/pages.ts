import { ActionModule } from 'nestjs-actions';
import { loadStrutsApp } from 'nestjs-actions/struts';
import * as actions from '../../e2e/pages/port/actions.js';
import { Address, CentsConverter, Item, Member, MultipleValidator } from '../../e2e/pages/port/values.js';
import { createApp, flags, serve } from './shared.js';

const classes = { ...actions, Address, CentsConverter, Item, Member, MultipleValidator };

await serve(() => {
  const folder = flags.folder ?? 'e2e/pages/app';
  const options = loadStrutsApp({ webRoot: `${folder}/webapp`, classPath: `${folder}/resources`, classes });
  // The core's own engine, so that the pages in Eta pay nothing for JSP's page context.
  const { '.eta': _, ...others } = options.views!.engines!;
  const views = flags.eta ? { ...options.views, engines: others } : options.views;
  return createApp({ imports: [ActionModule.forRoot({ ...options, views })] });
});
