import type { Type } from '@nestjs/common';
import type { Converter, ConverterSource } from '../action/converter.js';
import { remember } from '../support/memo.js';
import { Double, Int, Long } from './bindable.js';
import { BIGINT, BOOLEAN, DATE, INT, LONG, NUMBER, STRING, converterScalar, type Scalar } from './scalars.js';

/** The application's instance of a class, if the class is one of its providers. */
export type FindProvider = (type: Type<unknown>) => unknown;

const BUILT_IN: readonly (readonly [unknown, Scalar])[] = [
  [String, STRING],
  [Number, NUMBER],
  [Boolean, BOOLEAN],
  [Date, DATE],
  [BigInt, BIGINT],
  [Int, INT],
  [Long, LONG],
  [Double, NUMBER],
];

/** The types that are read from one piece of text. */
export class Converters {
  readonly #byType: Map<unknown, Scalar>;
  readonly #bySource = new Map<ConverterSource, Scalar>();

  constructor(
    configured: ReadonlyArray<readonly [Type<unknown>, ConverterSource]>,
    private readonly findProvider: FindProvider | undefined,
  ) {
    this.#byType = new Map([
      ...BUILT_IN,
      ...configured.map(([type, source]) => [type, this.of(source)] as const),
    ]);
  }

  forType(type: unknown): Scalar | undefined {
    return this.#byType.get(type);
  }

  of(source: ConverterSource): Scalar {
    return remember(this.#bySource, source, () => {
      const converter = typeof source === 'function' ? this.#instance(source) : source;
      if (typeof converter?.fromText !== 'function')
        throw new Error('Its converter has no fromText(text) method.');
      return converterScalar(converter);
    });
  }

  #instance(type: Type<Converter>): Converter {
    const provided = this.findProvider?.(type) as Converter | undefined;
    if (provided !== undefined) return provided;
    if (type.length > 0 && Reflect.hasMetadata('design:paramtypes', type))
      throw new Error(`Its converter ${type.name} has dependencies. List it in the providers of a module.`);
    return new type();
  }
}
