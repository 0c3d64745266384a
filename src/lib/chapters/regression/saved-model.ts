// Tables and sentences on the saved models.

import { table, type TextTable } from '../../charts/table.js';
import { count, money, percent, listOf } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import type { LatestMonthsTest } from './studies/latest-months.js';
import type { Evaluation } from '../../models/training/evaluation.js';
import type { SegmentKind } from '../../models/training/segments.js';
import { changeInWords } from '../../models/training/daily-errors.js';
import { type Tested } from './words.js';

/** A group with fewer test trips than this has a coverage that says little. */
const FEWEST_FOR_COVERAGE = 100;

/** The saved model's error in each segment of one kind. */
export function segmentsBy({ evaluation }: Tested, by: SegmentKind): Evaluation['segments'] {
  return evaluation.segments.filter((row) => row.by === by && row.model === evaluation.best);
}

/** Which rate code holds the most of the squared error. */
export function errorSourceFinding(trained: Tested): Markdown | undefined {
  const codes = segmentsBy(trained, 'rate code').map((row) => ({ ...row, squares: row.trips * row.rmse ** 2 }));
  const total = codes.reduce((sum, { squares }) => sum + squares, 0);
  if (codes.length < 2 || total === 0) return undefined;
  const most = codes.reduce((a, b) => (b.squares > a.squares ? b : a));
  return md`Trips with the rate code “${most.segment}” are ${percent(most.trips / trained.evaluation.rows.test)} of the test trips, and hold ${percent(most.squares / total, 0)} of the squared error.`;
}

/** How often the 90% intervals held the truth, overall and by distance, rate code and service. */
export function coverageTable(trained: Tested): TextTable | undefined {
  const { coverage, width, rows } = trained.evaluation;
  if (coverage === null) return undefined;
  const groups = (['distance', 'rate code', 'service'] as const).flatMap((by) => {
    const segments = segmentsBy(trained, by);
    const prefix = by === 'rate code' ? 'Rate code: ' : '';
    return segments.length > 1 ? segments.map((row) => ({ ...row, segment: prefix + row.segment })) : [];
  });
  return table([{ segment: 'All', trips: rows.test, coverage, width }, ...groups], {
    Trips: ({ segment }) => segment,
    Tested: ({ trips }) => count(trips),
    'Within the interval': (row) => percent(row.coverage),
    'Mean width': (row) => money(row.width),
  });
}

export function coverageFinding(trained: Tested): Markdown {
  const { coverage } = trained.evaluation;
  if (coverage === null) return md`Too few trips were held out to calibrate intervals.`;
  const groups = [...segmentsBy(trained, 'distance'), ...segmentsBy(trained, 'rate code')];
  const judged = groups.filter(({ trips }) => trips >= FEWEST_FOR_COVERAGE);
  const shares = judged.map((row) => row.coverage ?? 0);
  // Short by two points, and by more than three standard errors of a share of nine in ten.
  const isShort = (row: (typeof groups)[number]) =>
    0.9 - (row.coverage ?? 0) > Math.max(0.02, 3 * Math.sqrt(0.09 / row.trips));
  const short = judged
    .filter(isShort)
    .map(({ by, segment }) => (by === 'distance' ? `trips of ${segment.toLowerCase()}` : `the rate code “${segment}”`));
  return joinMarkdown([
    md`The intervals held ${percent(coverage)} of the test fares.`,
    shares.length > 1 &&
      md`Among distances and rate codes with ${FEWEST_FOR_COVERAGE} trips or more, that share runs from ${percent(Math.min(...shares))} to ${percent(Math.max(...shares))}.`,
    short.length > 0 && md`The promise is not kept for ${listOf(short)}.`,
  ]);
}

export function latestMonthsFinding({
  testMonths,
  trainingRows,
  standsIn,
  earlier,
  latest,
  change,
  serviceShift,
  months,
}: LatestMonthsTest): Markdown {
  const span = [...new Set([testMonths[0], testMonths.at(-1)])].join(' to ');
  const finding = md`Fitted without the trips of ${span}, the fare model misses them by ${money(latest.mae)} on average, and held-out trips of the months before by ${money(earlier.mae)}. Its RMSE goes from ${money(earlier.rmse)} to ${money(latest.rmse)}. That is ${changeInWords(change)}.`;
  const last = months.findLast(({ isLatest }) => !isLatest);
  const isOtherMix = serviceShift > 0.1;
  const hadRisen = change.low > 0 && last !== undefined && last.rmse > (earlier.rmse + latest.rmse) / 2;
  return joinMarkdown([
    finding,
    isOtherMix && md`But the later months hold another mix of services, so this does not show how the model ages.`,
    hadRisen &&
      !isOtherMix &&
      md`But it was already ${money(last.rmse)} in ${last.segment}, a month that the model learnt from: the trips may have got harder to price, rather than the model stale.`,
    standsIn && md`This check uses taxilab's own trees, not MLlib's, on ${count(trainingRows)} trips.`,
  ]);
}
