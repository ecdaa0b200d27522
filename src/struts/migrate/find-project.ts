import { readFileSync } from 'node:fs';
import { isAbsolute, join, posix, relative, sep } from 'node:path';
import { isDirectory, listFiles } from '../../support/files.js';

/** The folders of a Struts application, as absolute paths. */
export interface SourceProject {
  readonly webRoot: string;
  readonly classPath: readonly string[];
  /** Its other modules may have the classes that its actions use. */
  readonly folder?: string | undefined;
  /** From `folder`: a web.xml that is not in the web root, which has none. */
  readonly webXmlBeside?: string | undefined;
}

/** What a build writes, and tests. Below a source folder these may be the names of packages. */
export const NOT_SOURCE =
  /^(?:(?!(?:src|java|WEB-INF)\/)[^/]+\/)*?(?:target|build|out|bin|dist|tests?|src\/(?:test|it))\//;
const MODULE_FILE = /^(?:pom\.xml|build\.gradle(?:\.kts)?|build\.xml|[^/]+\.iml)$/;
const USUAL_ROOTS = [
  'src/main/resources',
  'src/main/java',
  'src/java',
  'src/conf',
  'config',
  'conf',
  'resources',
  'resource',
  'res',
  'src',
  'java',
  'JavaSource',
];

export function isWithin(path: string, folder: string): boolean {
  const steps = relative(folder, path);
  return !/^\.\.(?:[\\/]|$)/.test(steps) && !isAbsolute(steps);
}

const below = (file: string, folder: string): boolean =>
  folder === '.' || `${file}/`.startsWith(`${folder}/`);

function textOf(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** The source folders that Eclipse, IntelliJ or Maven are told of. */
function declaredRoots(module: string, ownFiles: readonly string[]): string[] {
  const found = (file: string, pattern: RegExp): string[] =>
    [
      ...textOf(join(module, file))
        .replace(/<!--.*?-->|<plugin>.*?<\/plugin>/gs, '')
        .matchAll(pattern),
    ].map(([, path]) => path!);
  return [
    ...found('.classpath', /<classpathentry(?=[^>]*\bkind="src")[^>]*\spath="([^"/][^"]*)"/g),
    ...ownFiles
      .filter((file) => file.endsWith('.iml'))
      .flatMap((file) =>
        found(file, /<sourceFolder url="file:\/\/\$MODULE_DIR\$\/([^"]+)"(?![^>]*isTestSource="true")/g),
      ),
    ...found(
      'pom.xml',
      /<(?:sourceDirectory|resource>\s*<directory)>\s*(?:\$\{(?:project\.)?basedir\}\/)?([^<$]+?)\/?\s*</g,
    ),
  ];
}

class ProjectFinder {
  constructor(
    private readonly folder: string,
    private readonly files: readonly string[],
  ) {}

  /** The applications in the folder, each with its paths relative to that. */
  applications(): SourceProject[] {
    const holders = this.files
      .flatMap((file) => /^\.(?:\/.*?)??(?=\/WEB-INF\/)/.exec(`./${file}`) ?? [])
      .map(posix.normalize);
    const usual = this.files.flatMap(
      (file) => /^(?:.*\/)?(?:src\/main\/webapp|WebRoot|WebContent)(?=\/)/.exec(file) ?? [],
    );
    const webRoots = new Set([...holders, ...usual].map((folder) => this.#withPages(folder)));
    const found = [...webRoots].map((webRoot) => ({ webRoot, classPath: this.classPathOf(webRoot) }));
    const hasConfiguration = ({ classPath }: SourceProject): boolean =>
      classPath.some((root) => this.files.includes(posix.join(root, 'struts.xml')));
    const hasFilter = ({ webRoot }: SourceProject): boolean =>
      /struts2/i.test(textOf(join(this.folder, webRoot, 'WEB-INF/web.xml')));
    const usable = found.filter(({ classPath }) => classPath.length > 0);
    const certain = usable.filter((each) => hasConfiguration(each) || hasFilter(each));
    return certain.length > 0 ? certain : usable;
  }

  /** The web.xml of the module, where its build has to copy that into the web root. */
  webXmlBeside(webRoot: string): string | undefined {
    if (this.files.includes(posix.join(webRoot, 'WEB-INF/web.xml'))) return undefined;
    const module = this.#moduleOf(webRoot);
    return this.files.find(
      (file) => below(file, module) && /(?:^|\/)web\.xml$/.test(file) && !file.endsWith('WEB-INF/web.xml'),
    );
  }

  /** An Ant build may keep WEB-INF apart from the pages. The web root is then the folder that has them all. */
  #withPages(folder: string): string {
    const module = this.#moduleOf(folder);
    const pages = this.files.filter((file) => file.endsWith('.jsp') && below(file, module));
    if (pages.length === 0 || pages.some((file) => below(file, folder))) return folder;
    let common = posix.dirname(pages[0]!);
    while (!pages.every((file) => below(file, common))) common = posix.dirname(common);
    return common === module ? folder : common;
  }

  #moduleOf(webRoot: string): string {
    for (
      let folder = posix.dirname(webRoot);
      folder !== '.' && folder !== '..';
      folder = posix.dirname(folder)
    )
      if (
        this.#filesIn(folder).some((name) => MODULE_FILE.test(name)) ||
        textOf(join(this.folder, folder, '.classpath'))
      )
        return folder;
    const near = /^(.*)\/src\/main\/webapp$/.exec(webRoot)?.[1] ?? posix.dirname(webRoot);
    return this.files.some((file) => below(file, near) && file.endsWith('.java')) ? near : '.';
  }

  #filesIn(folder: string): string[] {
    return this.files.filter((file) => posix.dirname(file) === folder).map((file) => posix.basename(file));
  }

  classPathOf(webRoot: string): string[] {
    const module = this.#moduleOf(webRoot);
    const existing = (roots: readonly string[]): string[] =>
      roots
        .map((root) => posix.join(module, root))
        .filter(
          (root) => !/(?:^|\/)tests?(?:\/|$)/.test(posix.relative(module, root)) && !below(webRoot, root),
        )
        .filter((root) => this.files.some((file) => below(file, root)));
    const declared = existing(declaredRoots(join(this.folder, module), this.#filesIn(module)));
    const isMaven = this.files.some((file) => below(file, posix.join(module, 'src/main')));
    const usual = existing(isMaven ? USUAL_ROOTS.slice(0, 2) : declared.length > 0 ? [] : USUAL_ROOTS);
    // A build may copy the configuration from anywhere. Of several for different uses, production's counts.
    const holding = (name: string, roots: readonly string[]): string[] => {
      const holders = this.files
        .filter((file) => below(file, module) && posix.basename(file) === name)
        .map((file) => posix.dirname(file));
      const isFound = holders.some((holder) => roots.some((root) => below(holder, root)));
      return isFound ? [] : [holders.find((holder) => /prod/i.test(holder)) ?? holders[0] ?? []].flat();
    };
    const isIn = (root: string, other: string): boolean => root !== other && below(root, other);
    const roots = [
      ...declared.filter((root) => ![...declared, ...usual].some((other) => isIn(root, other))),
      ...usual.filter((root) => !usual.some((other) => isIn(other, root))),
    ];
    const all = [...holding('struts.xml', roots), ...holding('struts.properties', roots), ...roots];
    return [...new Set(all)].filter((root) => !below(webRoot, root) && !root.endsWith('/webapp'));
  }
}

/**
 * Finds the web root and the class path in the layouts of Maven, Gradle, Eclipse, MyEclipse, IntelliJ and Ant.
 *
 * @param out It may be in the folder, from an earlier run.
 * @param webRoot Chooses one of several applications.
 */
export function findProject(folder: string, out: string, webRoot?: string): SourceProject {
  if (!isDirectory(folder)) throw new Error(`${folder} is no folder.`);
  const files = listFiles(folder).filter(
    (file) => !NOT_SOURCE.test(file) && !isWithin(join(folder, file), out),
  );
  const finder = new ProjectFinder(folder, files);
  const chosen = webRoot && (relative(folder, webRoot).replaceAll(sep, '/') || '.');
  const found = chosen ? [{ webRoot: chosen, classPath: finder.classPathOf(chosen) }] : finder.applications();
  const [only] = found;
  if (only === undefined || only.classPath.length === 0)
    throw new Error(
      `There is no web root with Java or a struts.xml in ${folder}. Name the folders with --web-root and --class-path.`,
    );
  if (found.length > 1)
    throw new Error(
      [
        `There are ${found.length} applications in ${folder}. Choose one by adding its --web-root:`,
        ...found.map((each) => join(folder, each.webRoot)),
      ].join('\n  '),
    );
  return {
    folder,
    webXmlBeside: finder.webXmlBeside(only.webRoot),
    webRoot: join(folder, only.webRoot),
    classPath: only.classPath.map((root) => join(folder, root)),
  };
}
