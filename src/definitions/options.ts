import type { Type } from '@nestjs/common';
import type { ConverterSource } from '../action/converter.js';
import type { Limits } from '../action/limits.js';
import type { Theme } from '../action/theme.js';
import type { ActionStore } from '../store/action-store.js';

export interface ViewSettings {
  /** @default 'views' */
  readonly root?: string;
  /**
   * `'fastify'` renders with the engine given to `app.setViewEngine()`.
   * @default 'eta'
   */
  readonly engine?: 'eta' | 'fastify';
  /** @default '.eta' */
  readonly extension?: string;
  /** @default 'default' */
  readonly theme?: 'default' | 'simple' | Theme;
  /** A folder under `root` whose templates are served with no action: `result.eta` as `/result.jsp`. */
  readonly pages?: string;
  /**
   * What a result that names an absent file does to start-up.
   * @default 'error', and 'warn' for results that come from XML
   */
  readonly missing?: 'error' | 'warn';
}

export interface I18nSettings {
  /** @default 'en-US' */
  readonly defaultLocale?: string;
  /** @default the locales that have bundles */
  readonly locales?: readonly string[] | 'any';
  /** False ignores the Accept-Language header. */
  readonly acceptLanguage?: boolean;
  /** @default 'UTC' */
  readonly timeZone?: string;
  /** The folder of the `.properties` files. */
  readonly root?: string;
  /**
   * Global bundles, as paths under `root` with no locale or extension. The first that has a key wins.
   * @default ['messages'], if it exists
   */
  readonly bundles?: readonly string[];
}

export interface SessionSettings {
  /** @default 'actions.sid' */
  readonly cookieName?: string;
  /** @default 30 minutes */
  readonly idleMs?: number;
  /** @default true on HTTPS, and when a proxy reports HTTPS */
  readonly secure?: boolean;
}

export interface TokenSettings {
  /**
   * How long a token, and a reply kept for replay, lives.
   * @default 2 hours
   */
  readonly lifetimeMs?: number;
  /**
   * How long a duplicate waits for the first request's reply.
   * @default 10 seconds
   */
  readonly replayWaitMs?: number;
}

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
  /**
   * Every extension is served, and links use the first.
   * @default ['', 'action']
   */
  readonly extensions?: readonly string[];
  /** Serves `action!method` and `method:NAME`, for allowed methods. */
  readonly dynamicMethodInvocation?: boolean;
  /** Looks for an unknown action in the empty namespace, whatever the path. */
  readonly fallbackToEmptyNamespace?: boolean;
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
