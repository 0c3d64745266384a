import type { Correlation } from '../../analysis/eda/correlation.js';
import type { FareByDistance } from '../../analysis/eda/fare-by-distance.js';
import { MEASURES } from '../../analysis/eda/measures.js';
import { byService, ranked } from '../../analysis/groups.js';
import { decimal, listOf, money } from '../../core/format.js';
import { md, type Markdown } from '../../core/markdown.js';
import { clauses, KINDS, sentences } from './words.js';

/** Known only once the fare is: the total contains it, and the tip is chosen from it. */
const FOLLOW_FROM_FARE = ['total', 'tip'];

export function lineNote(grids: readonly FareByDistance[]): Markdown {
  return sentences(
    grids.flatMap(({ service, line }) =>
      line ? md`For ${KINDS[service]} trips the line starts at ${money(line.base)}, and each mile adds ${money(line.perMile)}.` : [],
    ),
  );
}

export function leakNote(correlations: readonly Correlation[]): Markdown | undefined {
  const leaks = correlations.filter(({ first, second }) => first === 'fare' && FOLLOW_FROM_FARE.includes(second));
  if (leaks.length === 0) return undefined;
  const services = byService(leaks).map((own) => {
    const values = own.map(({ second, r }) => `${decimal(r, 2)} with the ${second}`);
    return md`${listOf(values)} for ${KINDS[own[0].service]} trips`;
  });
  return md`The fare’s r is ${clauses(services)}. However high, these are of no use to a fare model.`;
}

/** The measure that each service's fare follows most closely, of those that a fare model may use. */
export function distanceAnswer(correlations: readonly Correlation[]): Markdown | undefined {
  const usable = correlations.filter(({ first, second }) => first === 'fare' && !FOLLOW_FROM_FARE.includes(second));
  if (usable.length === 0) return undefined;
  const services = byService(usable).map((own) => {
    const [{ service, second, r }] = ranked(own, (pair) => Math.abs(pair.r));
    return md`**${MEASURES[second].name.toLowerCase()}** for ${KINDS[service]} trips (r = ${decimal(r, 2)})`;
  });
  return md`Leaving aside the tip and the total, which follow from the fare, the measure that it tracks most closely is ${clauses(services)}.`;
}
