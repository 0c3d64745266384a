import { standardisedCoefficients } from '#lib/ml/linear/coefficients.js';
import { fitElasticNet } from '#lib/ml/linear/elastic-net.js';
import { predictLinear } from '#lib/ml/linear/linear-model.js';
import { fitLogistic } from '#lib/ml/linear/logistic.js';
import { searchElasticNet } from '#lib/ml/linear/search.js';
import { assertAllClose } from '../../support/assert.js';
import { needPython } from '../../support/needs.js';
import { runPython } from '../../support/python.js';
import { mixedRows } from './examples.js';

describe('linear models against scikit-learn', () => {
  const { data, target, outcome } = mixedRows(600);
  const regressions = [
    { lambda: 0.3, alpha: 0.8 },
    { lambda: 0.05, alpha: 1 },
    { lambda: 0.5, alpha: 0 },
    { lambda: 0, alpha: 0 },
  ];
  const logistics = [0, 0.5, 1].map((alpha) => ({ lambda: 0.01, alpha }));
  const lassoGrid = [0.5, 0.1, 0.01];
  let peer: Record<'predictions' | 'coefficients' | 'chances', number[][]> & { heldOutErrors: number[] };

  before(function () {
    const job = { data, target, outcome, regressions, logistics, lassoGrid };
    peer = runPython(needPython(this, 'sklearn'), 'linear.py', job) as typeof peer;
  });

  // Descent stops at a gain of 1e-10 of the variance, so what is left is about 1e-5 of the standard deviation (3.3)
  // in the mean square, and up to ten times that on a single row.
  const STOPPING = 5e-4;

  regressions.forEach((setting, at) => {
    it(`predicts alike at λ ${setting.lambda}, α ${setting.alpha}`, async () => {
      assertAllClose(predictLinear(await fitElasticNet(data, target, setting), data), peer.predictions[at], STOPPING);
    });
  });

  it('keeps the same standardised coefficients, and drops the same', async () => {
    const ours = standardisedCoefficients(await fitElasticNet(data, target, regressions[0]));
    const theirs = peer.coefficients[0].filter((weight) => weight !== 0).sort((a, b) => Math.abs(b) - Math.abs(a));
    assertAllClose(
      ours.map(({ standardised }) => standardised),
      theirs,
      STOPPING,
    );
  });

  logistics.forEach((setting, at) => {
    it(`gives the same probabilities at α ${setting.alpha}`, async () => {
      // The same stopping rule, on log-odds; a probability moves by a quarter of that at most.
      assertAllClose(predictLinear(await fitLogistic(data, outcome, setting), data), peer.chances[at], STOPPING / 4);
    });
  });

  it('finds the same cross-validated errors, with scaling fitted inside each fold', async () => {
    const { grid } = await searchElasticNet(data, target, { lambdas: lassoGrid, alphas: [1] });
    // Errors in single predictions have either sign, and mostly cancel in a mean.
    assertAllClose(
      grid.map(({ loss }) => loss),
      peer.heldOutErrors,
      STOPPING / 5,
    );
  });
});
