import type { Correlation } from './questions/correlation.js';
import type { FareByDistance } from './questions/fare-by-distance.js';
import type { LongTrips } from './questions/long-trips.js';
import { LEFT_RUNNING, MEASURES } from '../../trips/measures.js';
import { byService, ranked } from '../../trips/groups.js';
import { decimal, listOf, money, percent, plural } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import { SERVICE_KINDS } from '../../tlc/services.js';
import { among, clauses, sentences } from './words.js';

/** Known only once the fare is: the total contains it, and the tip is chosen from it. */
const FOLLOW_FROM_FARE = ['total', 'tip'];

/** An r below this is not worth calling a link. */
const WEAK = 0.1;

export function lineNote(grids: readonly FareByDistance[]): Markdown {
  return sentences(
    grids.flatMap(({ service, line }) =>
      line
        ? md`The line${among(service, grids)} starts at ${money(line.base)}, and each mile adds ${money(line.perMile)}.`
        : [],
    ),
  );
}

/**
 * What meters left running would do to the mean duration, and to its link with the fare.
 * @param correlations If there are several services among them, each is named.
 */
export function longTripsNote(longTrips: readonly LongTrips[], correlations: readonly Correlation[]): Markdown {
  const { minutes, mph } = LEFT_RUNNING;
  return sentences(
    longTrips.map(({ service, trips, share, meanWith, meanWithout, rWith, rWithout }) => {
      const kind = among(service, correlations) && `${SERVICE_KINDS[service]} `;
      const effects = [
        ...(meanWithout === null
          ? []
          : [`the mean duration from ${decimal(meanWithout)} to ${decimal(meanWith)} minutes`]),
        ...(rWith === null || rWithout === null || !Number.isFinite(rWith + rWithout)
          ? []
          : [`its r with the fare from ${decimal(rWithout, 2)} to ${decimal(rWith, 2)}`]),
      ];
      return joinMarkdown([
        md`On **${plural(trips, `${kind}trip`)}** (${percent(share, 2)}) the meter ran for over ${minutes / 60} hours at under ${mph} mph, most likely left on.`,
        md`The report leaves those minutes out of its means of duration and speed.`,
        effects.length > 0 && md`Counted, they would move ${listOf(effects)}.`,
      ]);
    }),
  );
}

export function leakNote(correlations: readonly Correlation[]): Markdown | undefined {
  const leaks = correlations.filter(({ first, second }) => first === 'fare' && FOLLOW_FROM_FARE.includes(second));
  if (leaks.length === 0) return undefined;
  const services = byService(leaks).map((own) => {
    const values = own.map(({ second, r }) => `${decimal(r, 2)} with the ${second}`);
    return md`${listOf(values)}${among(own[0].service, correlations)}`;
  });
  return md`The fare’s r is ${clauses(services)}. That is a trap: a total contains the fare, a tip is mostly chosen as a share of it, and neither is known until the fare is. No fare model in this report sees them.`;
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
    return md`**${MEASURES[second].name.toLowerCase()}**${among(service, correlations)} (r = ${decimal(r, 2)})`;
  });
  return md`The fare’s strongest correlation, tip and total aside, is with ${clauses(services)}.`;
}
