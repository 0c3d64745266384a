import assert from 'node:assert/strict';
import * as explain from '#lib/chapters/explain.js';
import type { FeatureEffect, LimeComparison, ModelExplanation } from '#lib/models/explain/explanation.js';
import { drawnText } from '../../support/charts.js';

const FARE = { label: 'fare', column: 'fare', yesNo: false, kind: 'gbt' } as const;

function effect(feature: string, label: string, kind: FeatureEffect['kind'], meanAbs: number): FeatureEffect {
  const steps = Array.from({ length: 17 }, (_, at) => at / 8 - 1);
  return {
    ...{ feature, label, kind, meanAbs },
    swarm: steps.map((step) => ({ contribution: step * meanAbs, rank: kind === 'numeric' ? (step + 1) / 2 : null })),
    dependence: steps.map((step) => {
      const contribution = step * meanAbs;
      return {
        value: step,
        median: step,
        text: `level ${step + 2}`,
        trips: 9,
        contribution,
        low: contribution,
        high: contribution,
      };
    }),
  };
}

const tariff = effect('tariff', 'Tariff estimate', 'numeric', 8);
const zone = effect('pickup_zone_id', 'Pickup zone', 'category', 1.5);
const duration = effect('duration_min', 'Duration', 'numeric', 0.5);
const trees = { base: 18, importance: [tariff, zone, duration] };
const explanation: ModelExplanation = {
  ...FARE,
  trips: 27,
  offset: 'tariff',
  models: { gbt: trees, forest: trees, linear: { base: 18, importance: [tariff, duration] } },
};

const example = { ...FARE, trip: '6 miles', assumed: [], base: 18, prediction: 30 };

describe('the chapter on explanations', () => {
  it('says where the models agree and where they don’t', () => {
    assert.equal(
      explain.importanceNote(explanation).text,
      'In the boosted trees and the forest, the lead goes to the tariff estimate and then the pickup zone. ' +
        'In the linear model, the lead goes to the tariff estimate and then the duration.',
    );
  });

  it('takes the estimate that a model is handed for no finding', () => {
    const handed = explain.relianceAnswer(explanation).text;
    assert.match(handed, /built to start from the tariff estimate.*corrections are for the pickup zone .*1\.50/);
    assert.doesNotMatch(handed, /8\.00|80%/);
    const learnt = explain.relianceAnswer({ ...explain.beyondFirstEstimate(explanation), offset: undefined }).text;
    assert.match(learnt, /The pickup zone does 75% of what all features do/);
  });

  it('names no leading feature that only the linear model leans on', () => {
    const { linear } = explanation.models;
    const importance = linear.importance.map((row, at) => (at === 1 ? { ...row, meanAbs: 100 } : row));
    const models = { ...explanation.models, linear: { ...linear, importance } };
    assert.match(explain.importanceChart(explanation).title, /^Tariff/);
    assert.match(explain.importanceChart({ ...explanation, models }).title, /^What moves/);
  });

  it('draws every feature, and by default follows the leading number after the offset', async () => {
    for (const chart of [explain.importanceChart(explanation), explain.beeswarmChart(explanation)]) {
      assert.ok((await drawnText(chart)).includes('Pickup zone'));
    }
    assert.ok((await drawnText(explain.dependenceChart(explanation))).includes('Duration (minutes)'));
    assert.ok((await drawnText(explain.dependenceChart(explanation, 'pickup_zone_id'))).includes('level 3'));
    assert.throws(() => explain.dependenceChart(explanation, 'tip'), /no feature "tip"\. Use tariff/);
  });

  it('sums the smallest steps of a waterfall', async () => {
    const steps = Array.from({ length: 12 }, (_, at) => ({ label: `Fact ${at}`, text: 'yes', contribution: 1 }));
    const labels = await drawnText(explain.waterfallChart({ ...example, steps }));
    for (const label of ['4 other features', '+$4.00', '$30.00']) assert.ok(labels.includes(label), label);
  });

  it('owns up when LIME disagrees with SHAP, or fits badly', async () => {
    const input = (label: string, shapley: number, weight: number) => {
      return { label, text: '1', condition: '1', shapley, weight, spread: 0.1, error: 0.1 };
    };
    const inputs = [input('Distance', 10, 3), input('Duration', 2, -5)];
    const counts = { samples: 10, seeds: 2, backgroundTrips: 10 };
    const comparison: LimeComparison = { ...example, ...counts, r2: 0.2, localPrediction: 20, inputs };
    assert.match(
      explain.limeAnswer(comparison).text,
      /SHAP puts the \*\*distance\*\* first and LIME the \*\*duration\*\*; they differ on the direction of the duration.*rough guide/,
    );
    assert.ok((await drawnText(explain.limeChart(comparison))).includes('−$5.00'));
  });
});
