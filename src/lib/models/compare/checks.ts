// Would the design have found a change where there was none?

import { dateInWords, dateOf } from '../../core/days.js';
import { percentChange, plural } from '../../core/format.js';
import {
  type Baseline,
  type Change,
  changeOf,
  contrastOf,
  isClearChange,
  slopeWeights,
  weighted,
} from './contrasts.js';
import { type Gap, WEEK, YEAR, yearsFrom } from './days.js';
import { reachOfNoise, type NoiseTerms } from './noise.js';

export interface Check extends Change {
  failed: boolean;
  /** Why it failed or passed, such as `too uncertain to tell`. */
  reason: string;
}

/** The same study at a date when nothing happened, on days that are all on one side of the real date. */
export interface Placebo extends Check {
  at: string;
}

export interface Checked {
  placebos: Placebo[];
  /** The effect that the earlier trend alone would give, if it went on. Null with too little history. */
  trend: Check | null;
  trusted: boolean;
  /** Why, in plain words. */
  reason: string;
}

export interface Design {
  at: number;
  /** The first day that is too late to count. */
  end: number;
  baseline: Baseline;
  /** That of the days before the date, which may have no year before them. */
  earlierBaseline: Baseline;
}

const FEWEST_DAYS = { before: 6 * WEEK, after: WEEK };
/** However sure, a flaw is borne if the effect's interval allows for it, within these shares of the effect. */
const BORNE_SHARE = { least: 0.1, most: 1 / 3 };
/** A clear effect is in doubt if this share of it shows at the same date of another year, or in a check that is clear alone. */
const ECHO_SHARE = 2 / 3;

const UNCERTAIN = 'too uncertain to tell';

interface Trial {
  days: Gap[];
  weights: Float64Array;
  terms: NoiseTerms;
}

const seasonOf = (baseline: Baseline) => (baseline === 'year earlier' ? 'removed' : 'absent');

/** @param apart The mean number of days between those after the date and those that they are set against. */
export function check(days: readonly Gap[], design: Design, found: Change, apart: number): Checked {
  const before = days.filter(({ day }) => day < design.at);
  const after = days.filter(({ day }) => day >= design.at && day < design.end);
  const isShort = before.length < FEWEST_DAYS.before;
  const trials = isShort ? [] : placeboTrials(days, design);
  // All the checks together raise a false alarm one time in twenty, at most (Bonferroni).
  const chance = 0.05 / (trials.length + 1);
  const share = ({ effect }: Change) => Math.log1p(effect) / (Math.log1p(found.effect) || Number.EPSILON);
  const reachShare = Math.abs(share({ ...found, effect: found.high }) - 1);
  const borne = Math.min(BORNE_SHARE.most, Math.max(BORNE_SHARE.least, reachShare));
  const run = ({ days: own, weights, terms }: Trial, isSameDate = false): Check => {
    const reach = reachOfNoise(own, terms);
    const change = changeOf(own, weights, reach(weights, chance));
    const isAlike = isClearChange(found) && share(change) > ECHO_SHARE;
    const isEcho = isAlike && (isSameDate || isClearChange(changeOf(own, weights, reach(weights, 0.05))));
    const isLarge = Math.abs(share(change)) > borne;
    const verdict = (failed: boolean, reason: string) => ({ ...change, failed, reason });
    if (isEcho) return verdict(true, `${share(change) < 1 ? 'nearly ' : ''}as large as the effect`);
    if (isClearChange(change))
      return verdict(isLarge, isLarge ? 'clear, and large beside the effect' : 'small beside the effect');
    return verdict(false, isLarge && isClearChange(found) ? UNCERTAIN : 'not clearly different from zero');
  };
  const placebos = trials.map((trial) => ({ at: dateOf(trial.at), ...run(trial, trial.isSameDate) }));
  const trend = isShort ? null : run(trendTrial(before, design, apart));

  const failed = placebos.filter((placebo) => placebo.failed);
  const worst = failed.toSorted((a, b) => Math.abs(share(b)) - Math.abs(share(a))).at(0);
  const isSeasonless = trials.some(({ terms }, at) => placebos[at].failed && terms.season === 'removed');
  const mayBeSeasons = (trend?.failed || worst) && !isSeasonless && before.length < YEAR + 8 * WEEK;
  const doubts = [
    (isShort || placebos.length === 0) &&
      `There is too little history to check it: ${plural(before.length, 'day')} before the date, where placebo dates need ${FEWEST_DAYS.before} in a row.`,
    after.length < FEWEST_DAYS.after && `It rests on only ${plural(after.length, 'day')} from the date on.`,
    worst &&
      `${failed.length} of ${plural(placebos.length, 'placebo date')} failed: the same study finds ${percentChange(worst.effect)} at ${dateInWords(worst.at)}, when there should be nothing to find. That is ${worst.reason}.`,
    trend?.failed &&
      `There was a trend before the date, which would give ${percentChange(trend.effect)} by itself if it went on. That is ${trend.reason}.`,
    mayBeSeasons && design.baseline !== 'all days' && 'Seasons may be the cause: 60 weeks before the date would tell.',
  ].filter((doubt) => typeof doubt === 'string');
  const passed = `The earlier trend and ${plural(placebos.length, 'placebo date')} show nothing that would account for it.`;
  const unsure = [...placebos, trend].filter((each) => each?.reason === UNCERTAIN).length;
  const caveat = unsure > 0 ? ` ${plural(unsure, 'check is', 'checks are')} ${UNCERTAIN}.` : '';
  return { placebos, trend, trusted: doubts.length === 0, reason: (doubts.join(' ') || passed) + caveat };
}

/** The same date in other years, and four dates spread over the days before. Each has the real study's spans at most. */
function placeboTrials(days: readonly Gap[], { at, end, baseline, earlierBaseline }: Design) {
  const [first, last] = [days[0].day, days[days.length - 1].day];
  const years = Math.ceil((last - first) / YEAR);
  const sameDates = Array.from({ length: 2 * years + 1 }, (_, index) => yearsFrom(at, index - years));
  // Where the seasons are taken out, the first year is only there to be set against.
  const [start, parts] = earlierBaseline === 'year earlier' ? [first + YEAR, 4] : [first, 5];
  const others = [1, 2, 3, 4]
    .map((part) => at - WEEK * Math.floor(((at - start) * part) / parts / WEEK))
    .filter((date) => sameDates.every((same) => Math.abs(same - date) >= (same === at ? WEEK : 3 * WEEK)));
  return [...new Set([...sameDates, ...others])]
    .filter((date) => date !== at)
    .sort((a, b) => a - b)
    .flatMap((date) => {
      const isSameDate = sameDates.includes(date);
      const [from, to] =
        date < at
          ? [first, at]
          : [Math.max(at, date - Math.max(at - first, YEAR * Number(baseline === 'year earlier'))), Infinity];
      const own = days.filter(({ day }) => day >= from && day < Math.min(to, date + end - at));
      const like = isSameDate ? baseline : earlierBaseline;
      const { weights, days: count } = contrastOf(own, like, date);
      const fewest = isSameDate ? Math.min(4 * WEEK, (end - at) / 2) : Math.min(5, end - at);
      if (count < fewest || own.filter(({ day }) => day < date).length < Math.max(5, fewest)) return [];
      const terms: NoiseTerms = { step: date, trend: 'absent', season: seasonOf(like) };
      return { at: date, isSameDate, days: own, weights, terms };
    });
}

function trendTrial(days: Gap[], { at, earlierBaseline }: Design, apart: number): Trial {
  const slope =
    earlierBaseline === 'year earlier' ? contrastOf(days, earlierBaseline, at, -Infinity).weights : slopeWeights(days);
  const scale = apart / weighted(days, slope, ({ day }) => day);
  const weights = slope.map((weight) => weight * scale);
  return { days, weights, terms: { trend: 'removed', season: seasonOf(earlierBaseline) } };
}
