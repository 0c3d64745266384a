import assert from 'node:assert/strict';
import { InputError } from '#lib/core/errors.js';
import { randomInteger, seededRandom } from '#lib/core/random.js';
import { fromLightGbm, fromXgboost, predictRow, predictTrees, toLightGbm } from '#lib/ml/index.js';
import { parseEnsemble } from '#lib/ml/trees/validate.js';
import { datasetOf, lime, sampledShap, treeShap, type Dataset } from '#lib/shap-ts/index.js';
import { assertClose } from '../../support/assert.js';
import { LIGHTGBM_TEXT, xgboostJson } from '../../support/model-files.js';

const light = (from: string | RegExp, to: string) => () => fromLightGbm(LIGHTGBM_TEXT.replace(from, to));
const extreme = (learner: object, tree?: object) => () => fromXgboost(xgboostJson(learner, tree));

describe('imported models', () => {
  it('compare doubles where LightGBM does, however the rows are given', async () => {
    const model = fromLightGbm(`\uFEFF${LIGHTGBM_TEXT.replaceAll('\n', '\r\n')}`);
    assert.deepEqual(model.features[1], { name: 'code', kind: 'category', categories: ['a', 'b'] });
    const predict = async (...columns: unknown[]) => [
      ...(await predictTrees(model, { rows: 2, features: model.features, columns } as Dataset)),
    ];
    // As a float32, 2.15 is above the threshold.
    assert.deepEqual(await predict([2.15, 2.1500001], [33, 33]), [10.5, 30.5]);
    assert.deepEqual(await predict(Float64Array.of(2.15, NaN), [-1, NaN]), [20.5, 20.5]);
    assert.deepEqual(await predict(Float32Array.of(2.15, 2), [1, 1]), [30.5, 10.5]);
    const data = datasetOf(model.features, [[2.15, 1]]);
    data.columns[0][0] = 3;
    assert.deepEqual([...(await predictTrees(model, data))], [30.5]);
    model.base = 100;
    assert.deepEqual([...(await predictTrees(model, data))], [130.5]);
  });

  it('take a data frame’s labels, whether numbers or text', async () => {
    const features = [
      { name: 'zone', kind: 'category', categories: [7, 41, 1] },
      { name: 'borough', kind: 'category', categories: ['Bronx', 'Queens'] },
    ] as const;
    const data = datasetOf(features, [
      [41, 'Queens'],
      [1, 0],
      [2, 'Mars'],
      [7, null],
    ]);
    assert.deepEqual(
      data.columns.map((column) => [...column]),
      [
        [1, 2, NaN, 0],
        [1, 0, NaN, NaN],
      ],
    );
    const box = { background: data, predict: ({ columns }: Dataset) => columns[0].map((code) => Number(code === 1)) };
    assert.deepEqual(await sampledShap(box, [41, 'Queens']), await sampledShap(box, Float32Array.of(1, 1)));
  });

  it('go through LightGBM’s format and back, or say why not', () => {
    const model = light('decision_type=10', 'decision_type=4')();
    const again = fromLightGbm(toLightGbm(model));
    for (const [x, expected] of [
      [0, 30.5],
      [2.15, 10.5],
      [2.1500001, 30.5],
    ])
      assert.equal(predictRow(again, [x, 1]), expected);
    assert.throws(() => toLightGbm(extreme({})()), /InputError: .*missing category/);
  });

  it('are explained by sampling and by LIME', async () => {
    const model = fromXgboost(xgboostJson().replace('[2,0,30', '[2,NaN,30'));
    const background = datasetOf(model.features, [
      [1, 1],
      [1, 0],
      [1, 2],
      [2, 1],
      [2, 0],
      [3, 0],
    ]);
    const box = { background, predict: (data: Dataset) => predictTrees(model, data) };
    const { base, contributions } = await sampledShap(box, [1, NaN], { samples: 60 });
    assertClose(base + contributions[0] + contributions[1], 10.5, 1e-9);
    const { prediction, weights } = await lime(box, [1, 1], { samples: 500 });
    assert.ok(prediction === 10.5 && weights[0].weight < weights[1].weight && weights[1].weight < 0);

    const exact = fromLightGbm(LIGHTGBM_TEXT);
    const ofDoubles = { background, predict: (data: Dataset) => predictTrees(exact, data) };
    const sampled = await sampledShap(ofDoubles, [2.15, 1], { samples: 6 });
    assertClose(sampled.base + sampled.contributions[0] + sampled.contributions[1], 10.5, 1e-9);
    assert.equal((await lime(ofDoubles, [2.15, 1], { samples: 20 })).prediction, 10.5);
  });

  const chain = (splits: number) => {
    const list = (item: (at: number) => number) => Array.from({ length: 2 * splits + 1 }, (_, at) => item(at));
    const [left_children, right_children] = [1, 2].map((step) =>
      list((at) => (at % 2 || at === 2 * splits ? -1 : at + step)),
    );
    const zeros = ['split_indices', 'split_conditions', 'split_type', 'default_left', 'sum_hessian'].map(
      (key) => [key, list(() => 0)] as const,
    );
    return { tree_param: { num_nodes: 2 * splits + 1 }, left_children, right_children, ...Object.fromEntries(zeros) };
  };
  const refusals: [RegExp, () => unknown][] = [
    [/reaches a node twice/, light('left_child=1 -1', 'left_child=1 0')],
    [/reaches a node twice/, light('right_child=-3 -2', 'right_child=1 -2')],
    [/reaches a node twice/, extreme({}, { right_children: [2, 0, -1, -1, -1] })],
    [/leaves that no row can reach/, light('left_child=1 -1', 'left_child=-1 -1')],
    [/more than 4,000,000 nodes/, light('num_leaves=3', 'num_leaves=2000000000')],
    [/more than 100,000 features/, light('max_feature_idx=1', 'max_feature_idx=1e9')],
    [/more than 100,000 trees/, light('Tree=1', 'Tree=1\nnum_leaves=1\nleaf_value=0\n'.repeat(100_000) + 'Tree=1')],
    [/more than 255 splits deep/, extreme({}, chain(20_000))],
    [/a category above 65,534/, extreme({}, { categories: [1, 2e9] })],
    [/more than 268,435,456 characters/, () => fromXgboost(' '.repeat(2 ** 28 + 1))],
    [/nested more than 16 deep/, () => fromXgboost('{"a":'.repeat(1e5))],
    [/more than 2,500,000 lists/, () => fromXgboost(`{"a":[${'[],'.repeat(2_500_000)}[]]}`)],
    [/cut short/, light(/Tree=1.*/s, '')],
    [/fewer trees than it lists/, light(/Tree=1[^]*?\n\n/, '')],
    [/the objective '__proto__'/, light('regression', '__proto__')],
    [/the objective 'constructor'/, extreme({ objective: { name: 'constructor' } })],
    [/for fromXgboost/, () => fromLightGbm(xgboostJson())],
    [/for fromLightGbm/, () => fromXgboost(LIGHTGBM_TEXT)],
  ];
  it('are refused when damaged or beyond the limits', () => {
    for (const [message, read] of refusals)
      assert.throws(read, (error) => error instanceof InputError && message.test(error.message), String(message));
  });

  const ODD =
    `-1 0 1 2 3 4 7 -2 0.5 65535 4294967296 1e9 -1e9 1e39 1e308 1e999 NaN inf -inf null true [] {} [[]] "" "1e9"
    "__proto__" __proto__ {"__proto__":{"spoilt":1}} {"length":1e9} {"toString":0} \\ " \0`.split(/\s+/);

  for (const [read, sound] of [
    [fromLightGbm, LIGHTGBM_TEXT],
    [fromXgboost, xgboostJson()],
  ] as const) {
    it(`${read.name} gives a sound model or an InputError, however its file is spoilt`, async () => {
      const random = seededRandom(16);
      const pick = <Item>(items: readonly Item[]) => items[randomInteger(random, items.length)];
      const parts = [
        /-?\d[\d.]*/g,
        /-?\d[\d.]*/g,
        /[\w:]+|"[^"]*"/g,
        /\[[^[\]]*\]|\{[^{}]*\}|(?<==).*/g,
        /.*\n|"\w+":[^,]*,/g,
        /[^]/g,
      ];
      let accepted = 0;
      for (let round = 0; round < 5000; round++) {
        let text: string = sound;
        for (let changes = 1 + randomInteger(random, 3); changes > 0; changes--) {
          const found = [...text.matchAll(pick(parts))];
          if (found.length === 0) continue;
          const { 0: part, index } = pick(found);
          text =
            text.slice(0, index) +
            pick([pick(ODD), pick(ODD), pick(found)[0], '', part + part]) +
            text.slice(index + part.length);
        }
        let model;
        try {
          model = read(text);
        } catch (error) {
          assert.ok(error instanceof InputError && error.message.length < 300, `${String(error)}\n${text}`);
          continue;
        }
        parseEnsemble(JSON.parse(JSON.stringify(model)), text);
        if (accepted++ % 5 > 0) continue;
        const row = model.features.map(() => pick([NaN, 0, 1, 2.15, 33, -1, Infinity]));
        const unlabelled = model.features.map(({ name, kind }) => ({ name, kind }));
        const { base, contributions } = await treeShap(model, datasetOf(unlabelled, [row]));
        const size = model.trees
          .flatMap(({ value }) => value)
          .reduce((sum, value) => sum + Math.abs(value), Math.abs(base) + 1);
        assertClose(
          contributions.reduce((sum, [value]) => sum + value, base),
          predictRow(model, row),
          1e-9 * size,
          text,
        );
      }
      assert.ok(accepted > 200 && accepted < 2500, `${accepted} accepted`);
      assert.ok(!('spoilt' in {}));
    });
  }
});
