import type { Type, VersioningOptions } from '@nestjs/common';
import type { ActionValidator } from '../../action/action-validator.js';
import type { ConverterSource } from '../../action/converter.js';
import type { Limits } from '../../action/limits.js';
import type { StrictOption } from '../../action/strict.js';
import type { PropertyRules } from '../../binding/bindable.js';
import type { ActionStore } from '../../store/action-store.js';
import type { I18nSettings } from './i18n-settings.js';
import type { SessionSettings, TokenSettings } from './session-settings.js';
import type { ViewSettings } from './view-settings.js';

export interface UploadSettings {
  /** @default the system's temporary folder */
  readonly directory?: string;
}

export interface ExpressionSettings {
  /** Called as `name(...)`. The name `app.Util@max` answers `@app.Util@max(...)`, and `app.Dog` `new app.Dog(...)`. */
  readonly functions?: Readonly<Record<string, (...args: never[]) => unknown>>;
  /** Read as `name`. The name `app.Util@LIMIT` answers `@app.Util@LIMIT`. */
  readonly constants?: Readonly<Record<string, unknown>>;
}

/** Everything that `forRootAsync` may take from its factory. */
export interface ActionSettings {
  /** The safer defaults. An object turns them all on, except those that it sets to false. */
  readonly strict?: StrictOption;
  /**
   * Every extension is served, and links use the first.
   * @default ['', 'action']
   */
  readonly extensions?: readonly string[];
  /** Serves `action!method` and `method:NAME`, for allowed methods. */
  readonly dynamicMethodInvocation?: boolean;
  /** Looks for an unknown action in the empty namespace, whatever the path. */
  readonly fallbackToEmptyNamespace?: boolean;
  /** What a proxy strips from the start of each path, such as `/shop`. Links and redirects get it back. */
  readonly publicPrefix?: string;
  /**
   * Under Nest's versioning, the version of the actions that have no `@Version`.
   * @default Nest's `defaultVersion` under `strict`, and else `VERSION_NEUTRAL`
   */
  readonly version?: VersioningOptions['defaultVersion'];
  /** Status by result name, such as `{ input: 422 }`. */
  readonly statuses?: Readonly<Record<string, number>>;
  /**
   * Never on when `NODE_ENV` is `production`.
   * @default true when `NODE_ENV` is `development`
   */
  readonly devMode?: boolean;
  /** Makes `ActionContext.current()` work, at the price of AsyncLocalStorage. */
  readonly ambientContext?: boolean;
  /** Hosts to which a `${}` in a redirect may lead, such as `pay.example.com`. */
  readonly allowedRedirectHosts?: readonly string[];
  /** Converters by the class that they make. */
  readonly converters?: ReadonlyArray<readonly [Type<unknown>, ConverterSource]>;
  /** Converters and item types for properties, from outside their classes. */
  readonly propertyRules?: PropertyRules;
  /** Rules of other kinds, beside class-validator's. */
  readonly validators?: readonly ActionValidator[];
  readonly views?: ViewSettings;
  readonly i18n?: I18nSettings;
  readonly expressions?: ExpressionSettings;
  /** @default in memory */
  readonly store?: ActionStore;
  readonly session?: SessionSettings;
  readonly tokens?: TokenSettings;
  readonly uploads?: UploadSettings;
  readonly limits?: Partial<Limits>;
}
