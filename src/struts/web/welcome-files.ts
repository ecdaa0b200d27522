import { join, posix } from 'node:path';
import { chain, view, type ResultDefinition } from '../../action/result-definition.js';
import type { ActionDefinition, PackageDefinition } from '../../definitions/definitions.js';
import { NamePattern } from '../../routing/name-pattern.js';
import { isFile, listFiles } from '../../support/files.js';
import { isPrivate } from '../../support/web-files.js';
import { isBehindLink } from './linked-pages.js';
import { FILE_RESULT, type StaticFiles } from './static-files.js';

/** What the locations of web.xml may lead to. */
export interface WebTargets {
  readonly files: StaticFiles;
  readonly packages: readonly PackageDefinition[];
  readonly extensions: readonly string[];
}

export interface Welcome {
  /** With its final slash. */
  readonly folder: string;
  /** Of the file or the action that is shown. */
  readonly path: string;
  readonly action: ActionDefinition;
}

const PAGE = /\.(?:jspx?|eta)$/;
const PAGE_STACK = ['i18n', 'csp', 'coop'];

const folderOf = (namespace = ''): string => posix.join('/', namespace, '/');

function actionsIn(folder: string, { packages }: WebTargets): ActionDefinition[] {
  return packages
    .filter(({ namespace, abstract }) => !abstract && folderOf(namespace) === folder)
    .flatMap(({ actions = [] }) => actions.filter((action) => typeof action === 'object'));
}

/** A page or its Eta twin. */
export function pageAt(path: string, { files }: WebTargets): ResultDefinition | undefined {
  const exists =
    PAGE.test(path) && [path, path.replace(PAGE, '.eta')].some((file) => isFile(join(files.root, file)));
  return exists ? view(path, { parse: false }) : undefined;
}

export function actionAt(path: string, targets: WebTargets): ResultDefinition | undefined {
  const { dir, name, ext } = posix.parse(path);
  const named = (action: ActionDefinition): unknown =>
    action.name === name || (ext && NamePattern.of(action.name)?.match(name));
  const exists = targets.extensions.includes(ext.slice(1)) && actionsIn(folderOf(dir), targets).some(named);
  return exists ? chain(name, { namespace: dir, parse: false }) : undefined;
}

function fileAt(path: string, { files }: WebTargets): ResultDefinition | undefined {
  const file = path.slice(1);
  return files.maySend(file) && isFile(join(files.root, file))
    ? { type: FILE_RESULT, location: file, parse: false }
    : undefined;
}

/** An action that shows the result at the path, or with `false` only to those who find it by name. */
export function placedAction(name: string, path: string | false, result: ResultDefinition): ActionDefinition {
  return { name, path, interceptors: result.type === 'view' ? PAGE_STACK : [], results: { success: result } };
}

/** As in a servlet container, the first that is a file wins, and only then the first that is an action. */
function welcomeTo(
  folder: string,
  welcomeFiles: readonly string[],
  targets: WebTargets,
): Welcome | undefined {
  // Applications keep an empty index.action, only to have the container choose it.
  const onDisk = (path: string): ResultDefinition | undefined => {
    const { root } = targets.files;
    const forms = [path, path.replace(PAGE, '.eta')].filter((file) => isFile(join(root, file)));
    if (forms.length === 0 || forms.some((file) => isBehindLink(root, file.slice(1)))) return undefined;
    return pageAt(path, targets) ?? actionAt(path, targets) ?? fileAt(path, targets);
  };
  for (const find of [onDisk, actionAt]) {
    for (const path of welcomeFiles.map((file) => posix.join(folder, file))) {
      const result = find(path, targets);
      if (result !== undefined)
        return { folder, path, action: placedAction(`welcome-file${folder}`, folder, result) };
    }
  }
  return undefined;
}

/** For each folder and namespace that has a welcome file. */
export function findWelcomes(welcomeFiles: readonly string[], targets: WebTargets): Welcome[] {
  const folders = new Set([
    '/',
    ...listFiles(targets.files.root).map((file) => folderOf(posix.dirname(file))),
    ...targets.packages.map(({ namespace }) => folderOf(namespace)),
  ]);
  const isFree = (folder: string): boolean =>
    !isPrivate(folder) &&
    !/[*{:]/.test(folder) &&
    !actionsIn(folder, targets).some(({ name }) => name === '');
  return [...folders].filter(isFree).flatMap((folder) => welcomeTo(folder, welcomeFiles, targets) ?? []);
}
