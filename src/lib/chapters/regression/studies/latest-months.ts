import { LacksData } from '../../../core/errors.js';
import type { Selection } from '../../../lake/workspace.js';
import { type RegressionMetrics, regressionMetrics } from '../../../ml/validation/metrics.js';
import { fitterOf } from '../../../models/fitters/choose-fitter.js';
import { KERNEL_FITTER } from '../../../models/fitters/kernel-fitter.js';
import { predictWith } from '../../../models/predictor.js';
import { TARGETS, type Target } from '../../../models/targets.js';
import { candidatesFor } from '../../../models/training/candidates.js';
import { prepareExperiment } from '../../../models/training/experiment.js';
import { fitAndValidate } from '../../../models/training/learners.js';
import { segmentError, segmentsOf, type SegmentError } from '../../../models/training/segments.js';
import type { Estimate } from '../../../trips/resample.js';
import { dailyErrors, rmseChange, type DailyErrors } from '../../../models/training/daily-errors.js';

/** How the fare model does on months that come after all its training trips. */
export interface LatestMonthsTest {
  testMonths: string[];
  trainingRows: number;
  /** True if the saved model is MLlib's, for which taxilab's own trees stand in here. */
  standsIn: boolean;
  /** On held-out trips of the months that it learnt from. */
  earlier: RegressionMetrics;
  latest: RegressionMetrics;
  /** How much larger the RMSE is in the latest months, as a share of the earlier one. */
  change: Estimate;
  /** The most that a service's share of the trips differs between the two. */
  serviceShift: number;
  /** Month by month, over both. */
  months: (SegmentError & { isLatest: boolean })[];
}

/** A month with fewer held-out trips than this says nothing of the error. */
const FEWEST_TRIPS = 20;

/** Refits the boosted fare model without the last three months, on at most `sample` trips, and tests it on them. */
export async function testOnLatestMonths(selection: Selection, { sample = 500_000 } = {}): Promise<LatestMonthsTest> {
  const workspace = await selection.resolve();
  const target: Target = { ...TARGETS.fare, id: 'fare-by-time', split: 'latest-months', maxRows: sample };
  return workspace.cached('latest-months', { target, fits: candidatesFor(target, sample) }, async () => {
    const experiment = await prepareExperiment(workspace, target);
    const { training, validation, test, split, options } = experiment;
    if (split.testMonths.length === 0) {
      throw new LacksData('A test on the latest months needs two months of trips.', 'Name more months with --data.');
    }
    const { gbt } = candidatesFor(target, training.data.rows);
    const { predictor } = await fitAndValidate(experiment, gbt, 'Fitting the fare model on the earlier months');
    const months: LatestMonthsTest['months'] = [];
    const days: DailyErrors[] = [];
    const errors: RegressionMetrics[] = [];
    const shifts = new Map<string, number>();
    for (const part of [validation, test]) {
      const predicted = await predictWith(predictor, part.data, options);
      days.push(dailyErrors(part, predicted));
      errors.push(regressionMetrics(part.actual, predicted));
      const segments = segmentsOf(part.trips);
      for (const month of segments.filter(({ by, rows }) => by === 'month' && rows.length >= FEWEST_TRIPS)) {
        months.push({ ...segmentError(month, part.actual, predicted), isLatest: part === test });
      }
      for (const { segment, rows } of segments.filter(({ by }) => by === 'service')) {
        shifts.set(segment, (shifts.get(segment) ?? 0) + (part === test ? rows.length : -rows.length) / part.data.rows);
      }
    }
    return {
      testMonths: split.testMonths,
      trainingRows: training.data.rows,
      standsIn: fitterOf(workspace) !== KERNEL_FITTER,
      earlier: errors[0],
      latest: errors[1],
      change: rmseChange(days[1], days[0]),
      serviceShift: Math.max(...Array.from(shifts.values(), Math.abs)),
      months,
    };
  });
}
