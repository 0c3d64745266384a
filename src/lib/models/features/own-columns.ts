// Any column of a selection as a number, for a model of one's own.

import type { Dialect } from '../../engine/dialect.js';
import type { Column } from '../../trips/columns.js';

export interface OwnColumn extends Column {
  /** For text: the values that have a code, which is their place here. Any other counts as missing. */
  levels?: string[];
  /** For a number: the least and the greatest among the model's trips. */
  range?: [least: number, most: number];
}

/** Just under the largest float32. NaN fails the test too, as both engines sort it above every number. */
const LARGEST = '3e38';

/** A yes is 1, and a date or a time is days since 1970. Null is unknown. */
export function ownSql({ name, type, levels = [] }: OwnColumn, dialect: Dialect): string {
  const column = dialect.identifier(name);
  switch (type) {
    case 'number':
      return `(CASE WHEN abs(CAST(${column} AS DOUBLE)) < ${LARGEST} THEN CAST(${column} AS DOUBLE) END)`;
    case 'boolean':
      return `CAST(${column} AS INTEGER)`;
    case 'date':
    case 'time':
      return `(${dialect.epochSeconds(`CAST(${column} AS TIMESTAMP)`)} / 86400e0)`;
    case 'text': {
      const codes = levels.map((level, at) => `WHEN ${dialect.text(level)} THEN ${at}`);
      return codes.length === 0 ? 'CAST(NULL AS INTEGER)' : `(CASE CAST(${column} AS STRING) ${codes.join(' ')} END)`;
    }
  }
}

export function ownNamed(own: readonly OwnColumn[], name: string): OwnColumn | undefined {
  return own.find((column) => column.name === name);
}
