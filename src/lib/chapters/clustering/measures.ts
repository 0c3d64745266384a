import { decimal, money } from '../../core/format.js';
import type { Measures } from '../../models/personas/model.js';

/** `1.4 miles, $10.30 and 8.5 minutes` */
export function tripInWords({ distance, fare, duration }: Measures): string {
  return `${decimal(distance)} miles, ${money(fare)} and ${decimal(duration)} minutes`;
}

/** A table's column for each measure, given how to write a row's cell with that measure's format. */
export function measureColumns<Row>(
  write: (row: Row, format: (measures: Measures) => string) => string,
  digits = 1,
): Record<string, (row: Row) => string> {
  return {
    Miles: (row) => write(row, ({ distance }) => decimal(distance, digits)),
    Fare: (row) => write(row, ({ fare }) => money(fare)),
    Minutes: (row) => write(row, ({ duration }) => decimal(duration, digits)),
  };
}
