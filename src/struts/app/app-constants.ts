import type { Params } from '../../definitions/definitions.js';
import { isKnownCharset } from '../../support/decode.js';
import { nothingToDo, type ConstantReader } from '../xml/constants.js';
import type { StrutsAppOptions } from './options.js';

/** They tune a part of Java or of Struts that is not here, such as a cache, a parser or Spring's wiring. */
const WITHOUT_EFFECT = [
  /^struts\.(?:objectFactory|objectTypeDeterminer|allowlist|freemarker|velocity|xslt|serve\.static)(?:\.|$)/,
  /^struts\.(?:configuration\.xml\.reload|i18n\.reload|convention\.classes\.reload|multipart\.parser)$/,
  /^struts\.ognl\.(?:allowStatic\w+|\w+Cache\w+|enableExpressionCache|logMissingProperties|expressionMaxLength)$/,
  /^struts\.(?:disallow\w+|excluded(?:Classes|Package\w+)|dispatcher\.parametersWorkaround|tag\.altSyntax)$/,
];

/** The pages and the container read these for themselves. */
const READ_ELSEWHERE =
  /^struts\.(?:ui\.templateDir|ui\.checkbox\.submitUnchecked|url\.includeParams|date\.format|mapper\.alwaysSelectFullNamespace)$/;

const BUILT_IN_THEMES = /^(?:simple|xhtml|css_xhtml|html5|bootstrap)$/;
const CHAINING = /^struts\.(?:xwork\.)?chaining\.(copyErrors|copyFieldErrors|copyMessages)$/;

/** The constants that only a whole application can follow, and what they ask for beyond the settings. */
export class AppConstants {
  readonly interceptorParams: Record<string, Params> = { actionFileUpload: { properties: true } };
  skipValidatorsOnConversionError = false;
  actionPrefix: boolean;
  crossNamespaces = false;

  constructor(
    dtdVersion: number,
    private readonly options: Pick<StrutsAppOptions, 'packages' | 'themes'>,
  ) {
    // It was on until a late release of Struts 2.3.
    this.actionPrefix = dtdVersion < 2.5;
  }

  readonly readerFor = (name: string): ConstantReader | undefined => {
    if (READ_ELSEWHERE.test(name) || WITHOUT_EFFECT.some((pattern) => pattern.test(name))) return nothingToDo;
    if (name === 'struts.ui.theme')
      return (_, { text, warn }) =>
        BUILT_IN_THEMES.test(text) ||
        this.options.themes?.[text] ||
        warn(`The theme ${text} is unknown, so xhtml is used. Write it as a Theme for the option themes.`);
    if (name === 'struts.i18n.encoding')
      return ({ i18n }, { text }) => {
        if (!isKnownCharset(text))
          throw new Error(`The constant ${name}: ${text} is no charset. Write one such as UTF-8 or GBK.`);
        i18n.requestEncoding = text;
      };
    const copied = CHAINING.exec(name)?.[1];
    if (copied !== undefined)
      return (_, { flag }) =>
        (this.interceptorParams.chain = { ...this.interceptorParams.chain, [copied]: flag() });
    if (name === 'struts.validators.skipValidatorsOnConversionError')
      return (_, { flag }) => (this.skipValidatorsOnConversionError = flag());
    if (name === 'struts.mapper.action.prefix.enabled') return (_, { flag }) => (this.actionPrefix = flag());
    if (name === 'struts.mapper.action.prefix.crossNamespaces')
      return (_, { flag }) => (this.crossNamespaces = flag());
    if (name === 'struts.action.excludePattern')
      return (_, { text, warn }) =>
        warn(
          `Static files and your controllers need no exclusion, and an action that matches ${text} is served.`,
        );
    if (/^struts\.(?:convention|codebehind)\.|^actionPackages$/.test(name))
      return (_, { warn }) =>
        this.options.packages !== undefined ||
        warn(
          'Actions are not found by convention. Map them in the option packages, as the command migrate does.',
        );
    return undefined;
  };
}
