import type { Predicted } from '../models/explain/explanation.js';
import { describeColumn } from '../trips/measures.js';
import { styleOf, withUnit, writeNumber } from './numbers.js';

/** How to write amounts of a target that are about as large as `typical`. */
export function amountWriter(
  { column, yesNo }: Pick<Predicted, 'column' | 'yesNo'>,
  typical: number,
): (amount: number) => string {
  const { format, unit } = yesNo ? { format: 'percent' as const, unit: '' } : describeColumn(column);
  // A prediction of a whole number has a fraction.
  const style = styleOf(format, [typical * (1 + Number.EPSILON)]);
  return (amount) => withUnit(writeNumber(amount, style), unit);
}
