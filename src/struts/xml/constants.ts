import { resolve } from 'node:path';
import type { ActionSettings } from '../../definitions/options/action-settings.js';
import { canonicalLocale } from '../../i18n/locale-tags.js';
import { isUtf8Label } from '../../support/decode.js';
import { isDirectory } from '../../support/files.js';
import { ParamReader } from '../../support/param-reader.js';
import { messageOf } from '../../support/errors.js';
import { escapeRegExp, splitList } from '../../support/text.js';
import type { ClassPath } from '../class-path.js';
import type { Entry } from '../property-entries.js';
import type { Report } from '../report.js';

type Writable<T> = { -readonly [K in keyof T]: T[K] };
type Draft = Writable<Omit<ActionSettings, 'i18n' | 'limits'>> & {
  i18n: Writable<NonNullable<ActionSettings['i18n']>>;
  limits: Writable<NonNullable<ActionSettings['limits']>>;
};

interface Constant {
  readonly text: string;
  readonly classPath: ClassPath;
  flag(): boolean;
  number(): number;
  warn(message: string): void;
}

export type ConstantReader = (settings: Draft, constant: Constant) => unknown;

export const nothingToDo = (): void => undefined;

const orUnlimited = (limit: number): number => (limit < 0 ? Number.MAX_SAFE_INTEGER : limit);

function bundleExists(files: readonly string[], name: string): boolean {
  const file = new RegExp(`^${escapeRegExp(name.replaceAll('.', '/'))}(?:_\\w+)?\\.properties$`);
  return files.some((path) => file.test(path));
}

const CONSTANTS: Readonly<Record<string, ConstantReader>> = {
  'struts.devMode': (settings, { flag }) => (settings.devMode = flag()),
  'struts.enable.DynamicMethodInvocation': (settings, { flag }) =>
    (settings.dynamicMethodInvocation = flag()),
  'struts.actionConfig.fallbackToEmptyNamespace': (settings, { flag }) =>
    (settings.fallbackToEmptyNamespace = flag()),
  'struts.action.extension': (settings, { text }) =>
    (settings.extensions = [...new Set(text.split(',').map((each) => each.trim()))]),
  'struts.multipart.maxSize': ({ limits }, { number }) => (limits.uploadSize = orUnlimited(number())),
  'struts.multipart.maxFiles': ({ limits }, { number }) => (limits.uploadCount = orUnlimited(number())),
  'struts.ognl.autoGrowthCollectionLimit': ({ limits }, { number }) => (limits.listIndex = number()),
  'struts.multipart.saveDir'(settings, { text, classPath, warn }) {
    const directory = resolve(classPath.roots[0]!, text);
    if (text === '') return;
    if (isDirectory(directory)) settings.uploads = { directory };
    else warn(`${text} is no folder, so uploads go to the system's temporary folder.`);
  },
  'struts.custom.i18n.resources'({ i18n }, { text, classPath, warn }) {
    const found: string[] = [];
    for (const name of splitList(text)) {
      if (bundleExists(classPath.files, name)) found.push(name);
      else warn(`The bundle ${name} is not in ${classPath}.`);
    }
    // In Struts the last one wins.
    i18n.bundles = found.reverse();
  },
  'struts.locale'({ i18n }, { text, warn }) {
    if (canonicalLocale(text) === undefined) return warn(`${text} is not a locale.`);
    return Object.assign(i18n, { defaultLocale: canonicalLocale(text), acceptLanguage: false });
  },
  'struts.ui.theme'(settings, { text, warn }) {
    if (text === 'simple') settings.views = { theme: 'simple' };
    else if (!/^(?:css_)?xhtml$|^html5$/.test(text))
      warn(`Write the theme ${text} as a Theme for the option views.theme.`);
  },
  'struts.i18n.encoding'(_, { text, warn }) {
    if (!isUtf8Label(text))
      warn(`Pages are sent in UTF-8. A request in ${text} must say so in its Content-Type.`);
  },
  'struts.mapper.alwaysSelectFullNamespace': (_, { flag, warn }) =>
    flag() || warn('A namespace always has to match in full.'),
  'struts.parameters.requireAnnotations': (_, { flag, warn }) =>
    flag() || warn('Only @Bindable properties are ever bound.'),
  // These ask for what is always on.
  'struts.enable.SlashesInActionNames': nothingToDo,
  'struts.patternMatcher': nothingToDo,
};

/**
 * Struts' defaults, changed by the constants.
 *
 * @param more Takes the place of the reader of the same name.
 */
export function settingsFrom(
  constants: readonly Entry[],
  classPath: ClassPath,
  report: Report,
  more: (name: string) => ConstantReader | undefined = () => undefined,
): ActionSettings {
  const settings: Draft = {
    extensions: ['action', ''],
    i18n: {
      root: classPath.roots.length === 1 ? classPath.roots[0] : classPath.roots,
      locales: 'any',
      bundles: [],
    },
    limits: { uploadSize: 2_097_152 },
  };
  for (const { name, text, ...at } of constants) {
    const read = more(name) ?? (Object.hasOwn(CONSTANTS, name) ? CONSTANTS[name] : undefined);
    if (read === undefined) report.warn(at, `The constant ${name} has no counterpart, and is passed over.`);
    const reader = new ParamReader({ [name]: text });
    try {
      read?.(settings, {
        text,
        classPath,
        warn: (message) => report.warn(at, `The constant ${name}: ${message}`),
        flag: () => reader.boolean(name, false),
        number: () => reader.number(name)!,
      });
    } catch (error) {
      report.error(at, messageOf(error));
    }
  }
  return settings;
}
