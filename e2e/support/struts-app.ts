import { join } from 'node:path';
import { ActionModule, type ActionModuleOptions } from 'nestjs-actions';
import { loadStrutsApp, type StrutsAppOptions } from 'nestjs-actions/struts';
import { boot, folderWith, type Files, type Host } from './app.js';

export const strutsXml = (body: string, dtd = '6.0') =>
  `<!DOCTYPE struts PUBLIC "-//Apache Software Foundation//DTD Struts Configuration ${dtd}//EN" "struts-${dtd}.dtd">\n<struts>\n${body}\n</struts>`;

export const inPackage = (body: string, dtd?: string) =>
  strutsXml(`<package name="p" namespace="/" extends="struts-default">${body}</package>`, dtd);

/** The files go in the folders `web` and `src`. */
export function loadApp(files: Files, options: Partial<StrutsAppOptions> = {}) {
  const root = folderWith({ 'web/.keep': '', 'src/struts.xml': strutsXml(''), ...files });
  const warnings: string[] = [];
  const loaded = loadStrutsApp({
    webRoot: join(root, 'web'),
    onWarning: ({ file, line, message }) => warnings.push(`${file}:${line}: ${message}`),
    ...options,
    classPath: [options.classPath ?? 'src'].flat().map((folder) => join(root, String(folder))),
  });
  return { root, loaded, warnings };
}

export async function runApp(
  files: Files,
  options?: Partial<StrutsAppOptions>,
  { host, ...settings }: ActionModuleOptions & { host?: Host } = {},
) {
  const { loaded, ...rest } = loadApp(files, options);
  const booted = await boot({ ...host, imports: [ActionModule.forRoot({ ...loaded, ...settings })] });
  return { ...rest, ...booted };
}
