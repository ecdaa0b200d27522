import { realpathSync } from 'node:fs';
import type { PackageDefinition } from '../../definitions/definitions.js';
import type { WebApplication } from '../web-application.js';
import type { Needs } from '../xml/needs.js';
import { containerProvider, type StartUp } from './container-provider.js';
import { ErrorPages } from './error-pages.js';
import { mappedFilters, type Gatekeepers } from './filters.js';
import { FILE_REQUEST } from './gate.js';
import { linkedPages } from './linked-pages.js';
import { securityConstraints } from './security-constraints.js';
import { FILE_RESULT, StaticFiles } from './static-files.js';
import { reportUnapplied } from './unapplied.js';
import type { WebXml } from './web-xml.js';
import { findWelcomes, type WebTargets } from './welcome-files.js';

/** The servlet container's part: the actions that web.xml asks for, and the result type that brings the rest. */
export function containerFor(
  app: WebApplication,
  webXml: WebXml,
  actions: Omit<WebTargets, 'files'>,
  gatekeepers: Gatekeepers,
  needs: Needs,
  startUp: StartUp,
): Pick<PackageDefinition, 'resultTypes'> & { webPackage: PackageDefinition } {
  const { report, constants, dtdVersion } = app;
  const [root, ...classPath] = [app.webRoot, ...app.classPath].map((folder) => realpathSync.native(folder));
  const files = new StaticFiles(root!, classPath, webXml);
  const targets = { ...actions, files };
  const welcomes = findWelcomes(webXml.welcomeFiles, targets);
  const errorPages = new ErrorPages(webXml.errorPages, targets, needs, report);
  if (webXml.root !== undefined) reportUnapplied(webXml.root, gatekeepers, report);
  const fullNamespace =
    constants.get('struts.mapper.alwaysSelectFullNamespace')?.toLowerCase() ?? String(dtdVersion >= 2.5);
  const container = {
    files,
    errorPages,
    linkedPages: linkedPages(root!, report),
    constraints: securityConstraints(webXml.root, gatekeepers.realm !== undefined, report),
    filters: mappedFilters(gatekeepers, webXml.root),
    realm: gatekeepers.realm,
    welcomes,
    extensions: actions.extensions,
    looseExtensions: fullNamespace === 'true' ? [] : actions.extensions.filter(Boolean),
  };
  return {
    resultTypes: { [FILE_RESULT]: containerProvider(container, startUp) },
    webPackage: {
      name: 'web.xml',
      namespace: '/',
      actions: [
        ...welcomes.map(({ action }) => action),
        ...errorPages.actions,
        { name: FILE_REQUEST, path: false, interceptors: [], strict: false },
      ],
    },
  };
}
