import assert from 'node:assert/strict';
import type { ModelExplanation, Waterfall } from '#lib/models/explain/explanation.js';
import { beeswarm, dependence, importance, waterfall } from '#lib/notebook/index.js';
import { drawnText } from '../support/charts.js';

const predicted = (column: string) => ({ label: column, column, yesNo: column === 'late', kind: 'gbt' as const });

function explanationOf(column: string, size: number): ModelExplanation {
  const steps = Array.from({ length: 15 }, (_, at) => at / 7 - 1);
  const effects = [size, size / 100, size / 200].map((meanAbs, at) => ({
    ...{ feature: `f${at}`, label: `Feature ${at}`, kind: 'numeric' as const, meanAbs },
    swarm: steps.map((step) => ({ contribution: step * meanAbs, rank: (step + 1) / 2 })),
    dependence: steps.map((value) => {
      const contribution = value * meanAbs;
      return { value, median: value, text: '', trips: 1, contribution, low: contribution, high: contribution };
    }),
  }));
  const model = { base: 0, importance: effects };
  return { ...predicted(column), trips: 15, models: { gbt: model, forest: model, linear: model } };
}

function stepsOf(column: string, size: number): Waterfall {
  const steps = [{ label: 'Rain', text: 'yes', contribution: size }];
  return { ...predicted(column), trip: 'a trip', assumed: [], base: 2 * size, prediction: 3 * size, steps };
}

describe('the charts of explanations', () => {
  const cases = [
    ['fare', 0.5, '+$0.50', '$1.50', '$0.10'],
    ['duration_min', 4, '+4.00', '12.00 minutes', '0.1'],
    ['late', 0.125, '+12.5 points', '37.5%', '10%'],
    ['oddity', 2e-10, '+2e−10', '6e−10', '1e−10'],
  ] as const;

  for (const [column, size, change, prediction, tick] of cases) {
    it(`write ${column} in its own unit`, async () => {
      const labels = await drawnText(waterfall(stepsOf(column, size)));
      assert.ok(labels.includes(change) && labels.includes(prediction), labels.join(' | '));
      assert.ok((await drawnText(beeswarm(explanationOf(column, size)))).includes(tick));
      for (const draw of [importance, dependence]) {
        const written = await drawnText(draw(explanationOf(column, size)));
        assert.equal(written.join().includes('$'), column === 'fare');
      }
    });
  }

  it('say what they were wrongly given', () => {
    const explanation = explanationOf('fare', 1);
    assert.throws(() => beeswarm(Promise.resolve(explanation) as never), /Put `await`/);
    assert.throws(() => waterfall(explanation as never), /of one trip/);
    assert.throws(() => beeswarm(explanation, 'forrest' as never), /Did you mean forest\?/);
  });
});
