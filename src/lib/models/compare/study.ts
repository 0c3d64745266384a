// The estimate, its interval, its checks and its course in time, from daily totals.

import { dateOf, dayOf } from '../../core/days.js';
import { check, type Checked, type Design } from './checks.js';
import { type Baseline, type Change, changeOf, contrastOf, weighted } from './contrasts.js';
import { type Gap, WEEK, YEAR } from './days.js';
import { gapsOf, type Totals } from './gaps.js';
import { reachOfNoise, reachOfStep } from './noise.js';

/** A point of the event study: some weeks, set against their like days before the date. */
export interface Period extends Change {
  from: string;
  to: string;
}

export interface Study extends Change, Checked {
  at: string;
  baseline: Baseline;
  /** What the periods and placebos before the date are set against. */
  earlierBaseline: Baseline;
  /** Each group's own change. The effect is their ratio. */
  changes: { treated: number; control: number | null };
  /** The days that count, and those with too few trips in a group or with no like day. */
  days: { before: number; after: number; leftOut: number };
  periods: Period[];
}

export interface StudySettings {
  at: string;
  hasControl: boolean;
  plain?: boolean;
  weeks?: number;
}

const MOST_PERIODS = 45;

export function study(totals: Totals, { at: date, hasControl, plain = false, weeks = Infinity }: StudySettings): Study {
  const at = dayOf(date);
  const { gaps, daysLeftOut } = gapsOf(totals, at, hasControl);
  // Counted from the first day that there is, which a hole in the files may put off.
  const end = Math.min((gaps.find(({ day }) => day >= at)?.day ?? at) + weeks * WEEK, gaps[gaps.length - 1].day + 1);
  const days = gaps.filter(({ day }) => day < end);
  const design = { at, end, ...baselinesOf(days, at, plain) };
  const { baseline, earlierBaseline } = design;
  const { weights, days: after } = contrastOf(days, baseline, at);
  const terms = { step: at, trend: 'unknown', season: baseline === 'year earlier' ? 'removed' : 'unknown' } as const;
  const found = changeOf(
    days,
    weights,
    reachOfStep(
      days,
      terms,
      weighted(days, weights, ({ gap }) => gap),
    ),
  );
  const apart = weighted(days, weights, ({ day }) => day);
  const own = (group: 'treated' | 'control') => Math.expm1(weighted(days, weights, (day) => day[group]));
  const unmatched = days.filter(({ day }) => day >= at).length - after;
  return {
    ...found,
    ...check(gaps, design, found, apart),
    at: date,
    baseline,
    earlierBaseline,
    changes: { treated: own('treated'), control: hasControl ? own('control') : null },
    days: { before: weights.filter((weight) => weight < 0).length, after, leftOut: daysLeftOut + unmatched },
    periods: periodsOf(days, design),
  };
}

/** The likest days that most of those after the date have. Groups may have seasons and weeks of their own. */
function baselinesOf(days: readonly Gap[], at: number, plain: boolean): Pick<Design, 'baseline' | 'earlierBaseline'> {
  const after = days.filter(({ day }) => day >= at).length;
  const serves = (baseline: Baseline) => !plain && contrastOf(days, baseline, at).days >= 0.75 * after;
  const simple = serves('same weekday') ? 'same weekday' : 'all days';
  if (!serves('year earlier')) return { baseline: simple, earlierBaseline: simple };
  const hasSecondYear = contrastOf(days, 'year earlier', at, -Infinity, at).days >= 8 * WEEK;
  return { baseline: 'year earlier', earlierBaseline: hasSecondYear ? 'year earlier' : simple };
}

/** Their intervals are of the days' noise alone, so that a trend shows. */
function periodsOf(days: readonly Gap[], { at, end, baseline, earlierBaseline }: Design): Period[] {
  const first = days[0].day + (earlierBaseline === 'year earlier' ? YEAR : 0);
  const length = WEEK * ([1, 2, 4, 13].find((weeks) => end - first <= MOST_PERIODS * weeks * WEEK) ?? 52);
  const reach = reachOfNoise(days, {
    step: at,
    trend: 'removed',
    season: baseline === 'year earlier' ? 'removed' : 'absent',
  });
  const periods: Period[] = [];
  for (let start = at - length * Math.ceil((at - first) / length); start < end; start += length) {
    const [from, to] = [Math.max(start, first), Math.min(start + length, end)];
    const { weights, days: count } = contrastOf(days, start < at ? earlierBaseline : baseline, at, from, to);
    if (count > 0)
      periods.push({ from: dateOf(from), to: dateOf(to - 1), ...changeOf(days, weights, reach(weights, 0.05)) });
  }
  return periods;
}
