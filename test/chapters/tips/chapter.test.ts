import assert from 'node:assert/strict';
import * as tips from '#lib/chapters/tips.js';
import type { LinearPart } from '#lib/chapters/tips/studies/linear-part.js';
import { scoreOf, type TipStudy } from '#lib/chapters/tips/studies/study.js';
import { tripsOf } from '#lib/models/features/trip-columns.js';
import type { Service } from '#lib/tlc/services.js';
import { drawnText } from '../../support/charts.js';

function group(service: Service, trips: number, tipShare: number) {
  const keys = { tip_up_to: 2, fare_from: 10, mean_miles: 2, miles_from: 1, weekday: 1, pickup_hour: 9, tax_from: 10 };
  return { service, trips, tipped_trips: trips, mean_fare: 10, mean_tip: 10 * tipShare, tip_share: tipShare, ...keys };
}

/** A study whose models miss the tips of each of ten days by so much, in turn. The tips' standard deviation is 2. */
function study(linearMiss: number, boostedMiss: number, fareMisses = [1.6]): TipStudy {
  const actual = Float32Array.from({ length: 20 }, (_, row) => 4 * (row % 2));
  const days = actual.map((_, row) => Math.floor(row / 2));
  const test = { actual, trips: tripsOf(20, { pickup_at: days }), data: { rows: 20, features: [], columns: [] } };
  const score = (name: string, ...misses: number[]) =>
    scoreOf(
      name,
      test,
      Float64Array.from(actual, (tip, row) => Math.abs(tip - misses[days[row] % misses.length])),
    );
  const best = { lambda: 0.1, alpha: 1, loss: 4 };
  const search = { trips: 50, folds: 5, grid: [best], best, columns: 3 };
  const chance: LinearPart = { name: 'Chance', link: 'logit', ...search, kept: 0, coefficients: [] };
  const coefficients = [{ name: 'Fare', weight: 0.2, standardised: 1.5 }];
  return {
    label: 'for-hire tip',
    parts: [chance, { name: 'Size', link: 'identity', ...search, kept: 1, coefficients }],
    ...{ availableTrips: 80, boostedTrips: 60, testTrips: 20, boostedBy: 'taxilab' },
    scores: {
      mean: score('Mean', 2),
      fare: score('Fare', ...fareMisses),
      linear: score('Linear', linearMiss),
      boosted: score('Trees', boostedMiss),
    },
  };
}

describe('the chapter on tips', () => {
  it('draws each service apart', async () => {
    const rows = [group('yellow', 500, 0.2), group('fhvhv', 50, 0.04)];
    const correlations = rows.map(({ service }) => ({ service, label: 'Fare', correlation: 0.5 }));
    const charts = [tips.tipAmountChart, tips.tipByFareChart, tips.tipByDistanceChart, tips.tipByHourChart];
    for (const chart of [...charts.map((draw) => draw(rows)), tips.tipCorrelationChart(correlations)]) {
      const labels = await drawnText(chart);
      assert.ok(labels.includes('Yellow') && labels.includes('For-hire (FHVHV)'), chart.title);
    }
    assert.ok((await drawnText(tips.tipBySalesTaxChart(rows.slice(1)))).includes('$10+'));
  });

  it('names whichever model is best, or says that none helps', () => {
    assert.match(tips.modelAnswer(study(1, 1.5)).text, /\(linear\) for \*\*75%/);
    assert.match(tips.scoreNote(study(1, 1.5)).text, /50% higher \(95% interval/);
    assert.match(tips.modelAnswer(study(3, 2.5)).text, /tell little/);
    assert.match(tips.gridNote(study(1, 1)).text, /sample of 50 of the 80 trips/);
  });

  it('sets a model against the fare alone, and claims no gain that the days’ luck could give', () => {
    assert.match(tips.modelAnswer(study(1, 1.5, [1.25])).text, /fare alone accounts for \*\*61%.* 20% lower/);
    assert.match(tips.modelAnswer(study(1, 1.5, [0.2, 1.5])).text, /no clear difference/);
  });

  it('draws a model even if the penalty left one part no weight', async () => {
    assert.ok((await drawnText(tips.coefficientChart(study(1, 1)))).includes('+1.500'));
    assert.ok((await drawnText(tips.gridChart(study(1, 1)))).includes('Log loss'));
    assert.ok((await drawnText(tips.calibrationChart(study(1, 1.5)))).includes('Trees'));
  });
});
