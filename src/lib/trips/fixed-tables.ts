// Small tables that no workspace changes, so that any SQL about trips may name them.

import type { Engine, LocalTable, Row } from '../engine/engine.js';
import { CONGESTION_ZONES } from '../tlc/congestion.js';
import { holidaysBetween } from '../tlc/holidays.js';
import { wordsIn } from './columns.js';

/** From TLC's first records, and far enough ahead for a saved model. */
export function holidayRows(): Row[] {
  const holidays = holidaysBetween('2009-01-01', '2040-12-31');
  return holidays.map(({ day, name, kind }) => ({ day, holiday: name, holiday_kind: kind }));
}

export const FIXED_TABLES: readonly { name: string; about: string; table(): LocalTable }[] = [
  {
    name: 'holidays',
    about: 'Each holiday’s day, name and kind.',
    table: () => ({
      columns: [
        { name: 'day', type: 'DATE' },
        { name: 'holiday', type: 'STRING' },
        { name: 'holiday_kind', type: 'STRING' },
      ],
      rows: holidayRows().map((row) => Object.values(row)),
    }),
  },
  {
    name: 'congestion_zones',
    about: 'The zone_id of each zone under congestion pricing.',
    table: () => ({ columns: [{ name: 'zone_id', type: 'BIGINT' }], rows: [...CONGESTION_ZONES].map((id) => [id]) }),
  },
];

/** Defines those that the SQL names. */
export async function defineFixedTables(engine: Engine, sql: string): Promise<void> {
  const words = wordsIn(sql);
  for (const fixed of FIXED_TABLES) if (words.includes(fixed.name)) await engine.defineTable(fixed.name, fixed.table());
}
