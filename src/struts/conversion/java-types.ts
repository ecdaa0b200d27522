import { Int, Long, type BindableType } from '../../binding/bindable.js';

const TYPES = new Map<string, BindableType>([
  ['java.lang.String', String],
  ['java.lang.Character', String],
  ['java.lang.Boolean', Boolean],
  ['java.lang.Byte', Int],
  ['java.lang.Short', Int],
  ['java.lang.Integer', Int],
  ['java.lang.Long', Long],
  ['java.lang.Float', Number],
  ['java.lang.Double', Number],
  ['java.math.BigDecimal', Number],
  ['java.math.BigInteger', BigInt],
  ['java.util.Date', Date],
  ['java.util.Calendar', Date],
  ['java.sql.Date', Date],
  ['java.sql.Timestamp', Date],
  ['java.time.LocalDate', Date],
  ['java.time.LocalDateTime', Date],
]);

/** What stands for one of Java's own classes. */
export function typeOfJava(name: string): BindableType | undefined {
  return TYPES.get(name);
}
