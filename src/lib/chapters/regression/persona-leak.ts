// What a persona feature does to the error, as a table and in sentences.

import { table, type TextTable } from '../../charts/table.js';
import { count, money } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import { changeInWords } from '../../models/training/daily-errors.js';
import { isClear } from '../../trips/resample.js';
import type { PersonaEffect, PersonaEffects } from './studies/comparisons.js';

const PERSONA_ROWS: [keyof PersonaEffect, string][] = [
  ['none', 'None'],
  ['hard', 'One persona, from distance and duration'],
  ['soft', 'A share in each persona, from distance and duration'],
  ['leaked', 'Leaked: found with the fare, in training and in the test'],
  ['leakedOnNewTrips', 'The leaked model on new trips, whose fare is unknown'],
];

export function personaTable({ linear, boosted }: PersonaEffects): TextTable {
  return table(PERSONA_ROWS, {
    'Persona feature': ([, name]) => name,
    'Linear, test RMSE': ([kind]) => money(linear[kind]),
    'Tuned trees, test RMSE': ([kind]) => money(boosted[kind]),
  });
}

export function personaFinding({ boosted, change, searchRows }: PersonaEffects): Markdown {
  const { none, hard, soft, leaked, leakedOnNewTrips } = boosted;
  // The interval is of the test's luck alone. Two forms of one fact that pull apart show the fit's.
  const isFickle = isClear(change) && (hard - none) * (soft - none) < 0;
  const verdict = isFickle
    ? `no clear difference: given as shares, the same personas take it to ${money(soft)}`
    : changeInWords(change);
  return joinMarkdown([
    md`An honest persona takes the trees' RMSE from ${money(none)} to ${money(hard)}. That is ${verdict}.`,
    leakedOnNewTrips - leaked >= 0.01
      ? md`With the leaked one the test promises ${money(leaked)}, but on new trips that model's error is ${money(leakedOnNewTrips)}.`
      : md`On these trips the leak happens not to flatter the test.`,
    searchRows !== undefined &&
      md`These ten figures are from taxilab's own models, not MLlib's, on ${count(searchRows)} trips.`,
  ]);
}
