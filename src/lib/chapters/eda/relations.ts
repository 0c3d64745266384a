import type { Correlation } from './questions/correlation.js';
import type { FareByDistance } from './questions/fare-by-distance.js';
import { LONG_MINUTES, type LongTrips } from './questions/long-trips.js';
import { MEASURES } from '../../trips/measures.js';
import { byService, ranked } from '../../trips/groups.js';
import { decimal, listOf, money, percent, plural } from '../../core/format.js';
import { md, type Markdown } from '../../core/markdown.js';
import { clauses, KINDS, sentences } from './words.js';

/** Known only once the fare is: the total contains it, and the tip is chosen from it. */
const FOLLOW_FROM_FARE = ['total', 'tip'];

/** An r below this is not worth calling a link. */
const WEAK = 0.1;

export function lineNote(grids: readonly FareByDistance[]): Markdown {
  return sentences(
    grids.flatMap(({ service, line }) =>
      line
        ? md`Among ${KINDS[service]} trips the line starts at ${money(line.base)}, and each mile adds ${money(line.perMile)}.`
        : [],
    ),
  );
}

/** Says where a few very long trips hide the link between fare and duration. */
export function longTripsNote(longTrips: readonly LongTrips[], correlations: readonly Correlation[]): Markdown {
  return sentences(
    longTrips.flatMap(({ service, trips, share, meanWithout, rWithout }) => {
      const all = correlations.find(
        (pair) => pair.service === service && pair.first === 'fare' && pair.second === 'duration_min',
      );
      if (all === undefined || !((rWithout ?? NaN) > all.r + 0.05)) return [];
      const long = `${plural(trips, `${KINDS[service]} trip`)} (${percent(share, 2)}) of over ${LONG_MINUTES / 60} hours`;
      return md`Duration’s r with the fare is held down by ${long}, most likely meters left running. Without them it is **${decimal(rWithout, 2)}**, not ${decimal(all.r, 2)}, and the mean duration is ${decimal(meanWithout)} minutes.`;
    }),
  );
}

export function leakNote(correlations: readonly Correlation[]): Markdown | undefined {
  const leaks = correlations.filter(({ first, second }) => first === 'fare' && FOLLOW_FROM_FARE.includes(second));
  if (leaks.length === 0) return undefined;
  const services = byService(leaks).map((own) => {
    const values = own.map(({ second, r }) => `${decimal(r, 2)} with the ${second}`);
    return md`${listOf(values)} among ${KINDS[own[0].service]} trips`;
  });
  return md`The fare’s r is ${clauses(services)}. That is of no use to a fare model, however high.`;
}

/** The measure that each service's fare follows most closely, of those that a fare model may use. */
export function distanceAnswer(correlations: readonly Correlation[]): Markdown | undefined {
  const usable = correlations.filter(({ first, second }) => first === 'fare' && !FOLLOW_FROM_FARE.includes(second));
  if (usable.length === 0) return undefined;
  if (usable.every(({ r }) => Math.abs(r) < WEAK)) {
    return md`Tip and total aside, no measure that these trips have is correlated with the fare by as much as ${WEAK}.`;
  }
  const services = byService(usable).map((own) => {
    const [{ service, second, r }] = ranked(own, (pair) => Math.abs(pair.r));
    return md`**${MEASURES[second].name.toLowerCase()}** among ${KINDS[service]} trips (r = ${decimal(r, 2)})`;
  });
  return md`The fare’s strongest correlation, tip and total aside, is with ${clauses(services)}.`;
}
