// Other programs rely on these names. A release may add to a list, and never takes from one.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildProgram } from '../../dist/cli/program.js';
import manifest from '../../package.json' with { type: 'json' };
import { textOfPage } from '../support/docs.js';
import { ROOT } from '../support/paths.js';

const ENTRIES = {
  '.': {
    values: `InputError LacksData compare download exportLightGbm ingest loadModels openLab openWorkspace predictFile predictTrip
      query registerKernel saveQuery trainModels writeReport writeSample backtest forecast unusualDays`,
    types: `CompareOptions Comparison Download DownloadOptions Exported Intake Lab LabOptions ModelChoice PredictFileOptions PricedFile
      ProgressEvent RegisterKernelOptions ReportOptions ReportResult Row RuleSettings Sample SampleOptions SavedModels
      Service TargetName TaskOptions TrainOptions Trained Trip TripPrediction Value Workspace WorkspaceOptions
      Backtest BacktestOptions Forecast ForecastOptions UnusualOptions`,
  },
  './ml': {
    values: `binDataset bisectingKMeans fitBoosted fitElasticNet fitForest fitLogistic gaussianMixture kMeans
      labelPoints mixtureMemberships predictLinear predictTrees toLightGbm fromLightGbm fromXgboost
      classificationMetrics crossValidate firstTrees gridSearch predictRow regressionMetrics sliceRows splitRows`,
    types: `BinnedDataset Bisection BoostingSettings Dataset Feature FitOptions KMeans KMeansSettings LinearModel
      LinearOptions Mixture MixtureSettings Partition Points TreeEnsemble TreeFit TreeSettings
      ClassificationMetrics CrossValidation GridSearch Learner Part Predict RegressionMetrics`,
  },
  './quote': {
    values: 'InputError quoteTrip readQuoteModels',
    types: 'Bill QuoteRequest SavedModels TripPrediction',
  },
  './shap-ts': {
    values: 'datasetOf lime linearShap rowByRow sampledShap treeShap',
    types: `BlackBox Condition Dataset Feature LimeExplanation LimeOptions LimeWeight LinearModel LinearShapValues
      Predict SampledShapOptions SampledShapValues TreeEnsemble TreeShapValues`,
  },
};

const CHAPTERS = 'bronze eda clustering regression explain operations tips forecast changes scaling'
  .split(' ')
  .map((name) => `./chapters/${name}`);

const WORKSPACE = `--out --data --zones --service --date-order --decimal --limit --skip-bad-files --rule --study-bounds
  --weather --weather-units --totals --lake --engine --threads --memory`;

const FLAGS = {
  report: `${WORKSPACE} --from --to --where --only --notebooks --force --renderer --format --title --author --json`,
  lab: `${WORKSPACE} --notebooks --python --port --no-browser --json`,
  download: '--save --base-url --retries --json',
  sample: '--rows --save --service --seed --json',
  ingest: `${WORKSPACE} --json`,
  query: `${WORKSPACE} --tables --save --from --to --where --json`,
  train: `${WORKSPACE} --target --pre-trip --name --features --from --to --where --max-rows --json`,
  predict: `--target --pre-trip --model --set --distance --duration --passengers --pickup --dropoff --at --arrive-by --fare --rate-code --explain
    --service --data --save --out --zones --date-order --decimal --threads --memory --json`,
  export: '--target --pre-trip --model --out --format --save --service --json',
  compare: `${WORKSPACE} --from --to --where --at --treated --control --measure --weeks --plain --table --save --json`,
  forecast: `${WORKSPACE} --from --to --where --days --save --json`,
  unusual: `${WORKSPACE} --from --to --where --most --json`,
  kernel: '--prefix --json',
};

const namesIn = (text: string) => (text.match(/[\w-]+/g) ?? []).sort();

function assertDocumented(page: string, names: string[]): void {
  const written = new Set(namesIn(textOfPage(page)));
  assert.deepEqual(
    names.filter((name) => !written.has(name)),
    [],
  );
}

describe('the public surface', () => {
  it('has these entries', () => {
    const entries = [...Object.keys(ENTRIES), './notebook', './danfo', ...CHAPTERS, './package.json'];
    assert.deepEqual(Object.keys(manifest.exports).sort(), entries.sort());
  });

  it("has Danfo's frames for an ES module", async () => {
    const { concat, DataFrame, merge, Series } = await import('taxilab/danfo');
    const fares = new DataFrame({ zone: [1, 2], fare: [3, 5] });
    const named = merge({
      left: fares,
      right: new DataFrame({ zone: [2], name: ['Bay'] }),
      on: ['zone'],
      how: 'inner',
    });
    assert.deepEqual(concat({ dfList: [named, named], axis: 0 }).shape, [2, 3]);
    assert.equal(new Series([3, 5]).sum(), 8);
  });

  it('of taxilab/notebook is these values, and the docs name each', async () => {
    const values =
      namesIn(`beeswarm compare conclude count decimal dependence eventStudy findPersonas fit importance keyFigures limeChart md money
      openTrips optional percent plot saveChart show waterfall zoneMap backtest forecast unusualDays`);
    assert.deepEqual(Object.keys(await import('taxilab/notebook')), values);
    const written: string[] = namesIn(textOfPage('docs/workbench.md') + textOfPage('docs/charts.md'));
    assert.deepEqual(
      values.filter((name) => !written.includes(name)),
      [],
    );
  });

  for (const [entry, { values, types }] of Object.entries(ENTRIES)) {
    const specifier = entry.replace('.', manifest.name);

    it(`of ${specifier} is these values and types, and the docs name each value`, async () => {
      assert.deepEqual(Object.keys((await import(specifier)) as object), namesIn(values));
      const declarations = readFileSync(join(ROOT, manifest.exports[entry as keyof typeof ENTRIES].types), 'utf8');
      const declared = declarations.replace(/\/\*.*?\*\/|\b(export|type)\b|from '.*?'/gs, '');
      assert.deepEqual(namesIn(declared), namesIn(`${values} ${types}`));
      assertDocumented('docs/library.md', namesIn(values));
    });
  }

  it('of the command line is these commands and flags, and the docs name each', () => {
    const found = buildProgram().commands.map((command) => [
      command.name(),
      command.options.map(({ long }) => long).sort(),
    ]);
    assert.deepEqual(
      found,
      Object.entries(FLAGS).map(([name, flags]) => [name, namesIn(flags)]),
    );
    assertDocumented('docs/commands.md', namesIn(Object.entries(FLAGS).join()));
  });
});
