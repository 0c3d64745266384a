import assert from 'node:assert/strict';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { TripPrediction } from '#lib/models/serving/predict-trip.js';
import { assertRefused, taxilab, taxilabJson } from '../support/cli.js';
import { trainedSample } from '../support/models.js';
import { scratchFolder } from '../support/paths.js';

describe('train, predict and export', () => {
  let out: string[];
  let files: string[];
  before(async () => {
    const sample = await trainedSample();
    [out, files] = [['--out', sample.out], sample.files];
  });
  const trip = ['--distance', '2.5', '--duration', '12'];

  it('train gives the best model and the test figures of each', async () => {
    type Summary = { best: string; models: Record<string, object>; route: object; also: { target: string }[] };
    const { best, models, route, also } = await taxilabJson<Summary>(['train', '--pre-trip', ...out]);
    assert.deepEqual(Object.keys(models), ['baseline', 'linear', 'forest', 'gbt']);
    assert.deepEqual(Object.keys(models[best]), ['rmse', 'mae', 'r2']);
    assert.deepEqual(Object.keys(route), ['rmse', 'mae', 'r2']);
    assert.equal(also[0].target, 'duration');
    assert.match((await taxilab(['train', ...out])).stdout, /fitted on all [\d,]+ training trips/);
  });

  it('predict answers a program and a person alike', async () => {
    const quote = ['predict', '--pickup', '161', '--dropoff', 'lga', '--explain', ...out];
    const {
      prediction,
      minutes,
      minutesToAllow,
      bill,
      persona,
      contributions = {},
    } = await taxilabJson<TripPrediction>(quote);
    assert.ok('route_fare' in contributions);
    const { stdout, stderr } = await taxilab(quote);
    assert.ok(stdout.includes(`Fare: $${prediction.toFixed(2)} (`), stdout);
    assert.ok(stdout.includes(`Bill: $${bill?.total.toFixed(2) ?? ''} (`), stdout);
    const time = `about ${Math.round(minutes ?? NaN)} minutes; allow ${Math.ceil(minutesToAllow ?? NaN)} minutes`;
    assert.ok(stdout.includes(time) && stdout.includes(`\nPersona: ${persona ?? ''}\n`), stdout);
    assert.match(stdout, /\+\$[\d.]+ {2}Usual fare of the route/);
    assert.match(stderr, /synthetic/);
  });

  it('predict for one trip loads neither DuckDB nor TensorFlow', async () => {
    const [hooks, preload] = ['hooks.mjs', 'preload.mjs'].map((name) => pathToFileURL(join(scratchFolder(), name)));
    writeFileSync(
      hooks,
      `export function resolve(name, context, next) {
         if (/^@duckdb|tensorflow|tfjs/.test(name)) throw new Error('barred: ' + name);
         return next(name, context);
       }`,
    );
    writeFileSync(
      preload,
      `import Module, { register } from 'node:module';
       import { resolve } from ${JSON.stringify(hooks)};
       register(${JSON.stringify(hooks)});
       // Hooks see nothing of require().
       const load = Module._load;
       Module._load = (name, ...rest) => resolve(name, undefined, () => load(name, ...rest));`,
    );
    const env = { NODE_OPTIONS: `--import=${preload.href}` };
    const run = await taxilab(['predict', ...trip, '--explain', ...out], { env });
    assert.equal(run.code, 0, run.stderr);
    assert.match((await taxilab(['train', ...out], { env })).stderr, /barred: @duckdb/);
  });

  it('predict and export write their files', async () => {
    const [priced, exported] = ['priced.parquet', 'tip.txt'].map((name) => join(scratchFolder(), name));
    const result = await taxilabJson<{ file: string }>(['predict', '--data', files[0], '--save', priced, ...out]);
    assert.ok(existsSync(result.file));
    const tip = ['export', '--format', 'lightgbm', '--target', 'tip', '--service', 'fhvhv', '--save', exported];
    const written = await taxilabJson<{ files: string[] }>([...tip, ...out]);
    assert.deepEqual(written.files.map(existsSync), [true, true]);
  });

  it('refuse bad input, and make no workspace', async () => {
    const empty = join(scratchFolder(), 'new');
    assertRefused(await taxilab(['predict', ...trip, '--out', empty]), /no fare model.*\n.*taxilab train/);
    assertRefused(
      await taxilab(['export', '--save', join(empty, 'x'), '--pre-trip', '--out', empty]),
      /train --pre-trip/,
    );
    assert.ok(!existsSync(empty));
    assertRefused(await taxilab(['predict', '--distance', '-2', '--duration', '5', ...out]), /distance can't be -2/);
    assertRefused(await taxilab(['predict', '--pickup', 'Atlantis', '--dropoff', '1', ...out]), /No zone is called/);
    assertRefused(await taxilab(['predict', '--data', files[0], ...out]), /--save/);
    assertRefused(await taxilab(['predict', '--data', files[0], ...trip, ...out]), /cannot be used with/);
  });
});
