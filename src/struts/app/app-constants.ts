import type { Params } from '../../definitions/definitions.js';
import { nothingToDo, type ConstantReader } from '../xml/constants.js';

/** They tune a part of Java or of Struts that is not here, such as a cache, a parser or Spring's wiring. */
const WITHOUT_EFFECT = [
  /^struts\.(?:objectFactory|objectTypeDeterminer|allowlist|freemarker|velocity|xslt|serve\.static)(?:\.|$)/,
  /^struts\.(?:configuration\.xml\.reload|i18n\.reload|convention\.classes\.reload|multipart\.parser)$/,
  /^struts\.ognl\.(?:allowStatic\w+|\w+Cache\w+|enableExpressionCache|logMissingProperties|expressionMaxLength)$/,
  /^struts\.(?:disallow\w+|excluded(?:Classes|Package\w+)|dispatcher\.parametersWorkaround|tag\.altSyntax)$/,
];

/** The pages and the container read these for themselves. */
const READ_ELSEWHERE =
  /^struts\.(?:ui\.theme|ui\.checkbox\.submitUnchecked|url\.includeParams|date\.format|mapper\.alwaysSelectFullNamespace)$/;

const CHAINING = /^struts\.(?:xwork\.)?chaining\.(copyErrors|copyFieldErrors|copyMessages)$/;

/** The constants that only a whole application can follow, and what they ask for beyond the settings. */
export class AppConstants {
  readonly interceptorParams: Record<string, Params> = {};
  skipValidatorsOnConversionError = false;
  actionPrefix: boolean;
  crossNamespaces = false;

  /** @param hasDefinitions The port maps actions beside the XML, which is how it replaces the Convention plugin. */
  constructor(
    dtdVersion: number,
    private readonly hasDefinitions: boolean,
  ) {
    // It could not be turned off before Struts 2.3.
    this.actionPrefix = dtdVersion < 2.3;
  }

  readonly readerFor = (name: string): ConstantReader | undefined => {
    if (READ_ELSEWHERE.test(name) || WITHOUT_EFFECT.some((pattern) => pattern.test(name))) return nothingToDo;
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
        this.hasDefinitions ||
        warn(
          'Actions are not found by convention. Map them in the option packages, as the command migrate does.',
        );
    return undefined;
  };
}
