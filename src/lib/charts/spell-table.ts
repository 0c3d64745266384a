import { capital, count, percentChange } from '../core/format.js';
import type { UnusualSpell } from '../models/forecast/unusual.js';
import { table, type TextTable } from './table.js';

/** Spells of unusual days, for a reader. A column that would say the same of all is left out. */
export function spellTable(spells: readonly UnusualSpell[]): TextTable {
  return table<UnusualSpell>(spells, {
    ...(spells.some(({ service }) => service !== spells[0].service) && { Service: ({ service }) => service ?? '' }),
    ...(spells.some(({ place }) => place !== null) && { Place: ({ place }) => place ?? 'All zones' }),
    From: ({ from }) => from,
    Days: ({ days }) => count(days),
    Pickups: ({ actual }) => count(actual),
    Usual: ({ expected }) => count(expected),
    Change: ({ change }) => percentChange(change, 0),
    ...(spells.some(({ cause }) => cause !== null) && { 'Fits with': ({ cause }) => capital(cause ?? '') }),
  });
}
