// What users made with release 0.1.0 keeps working. The files beside this one were written by that release: never refresh them.
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import * as taxilab from 'taxilab';
import { recordStage } from '#lib/lake/stage-times.js';
import { NotebookRun } from '#lib/notebook/runner/notebook-run.js';
import { kernelEnvironment } from '#lib/notebook/settings.js';
import { roleOf } from '#lib/report/roles.js';
import { assertClose } from '../support/assert.js';
import { notebookFolder, notebookOf, outputTexts } from '../support/notebooks.js';
import { scratchFolder } from '../support/paths.js';
import exported from './exports.json' with { type: 'json' };
import notebooks from './notebooks.json' with { type: 'json' };
import stored from './workspace.json' with { type: 'json' };

describe('the released modules', () => {
  for (const [module, names] of Object.entries(exported)) {
    it(`${module} still exports every name`, async () => {
      const found = (await import(`#lib/${module}.js`)) as Record<string, unknown>;
      assert.deepEqual(
        names.split(' ').filter((name) => found[name] === undefined),
        [],
      );
    });
  }
});

describe('the released notebooks', () => {
  const all = Object.entries(notebooks);
  const started = new Map<string, NotebookRun>();
  let out: string;

  before(async () => {
    const dir = scratchFolder();
    out = join(scratchFolder(), 'out');
    await taxilab.writeSample({ dir, rows: 3000, services: ['green', 'fhvhv'] });
    const workspace = await taxilab.openWorkspace({ out, data: dir });
    await workspace.close();
    // The last chapter draws the times that `report` records.
    await recordStage(out, { stage: 'ingest', seconds: 1, peakBytes: 2 ** 28, fingerprint: workspace.fingerprint });
  });

  after(() => Promise.all([...started.values()].map((run) => run.close())));

  function start([name, { cells }]: (typeof all)[number]): NotebookRun {
    const file = { name, folder: notebookFolder({}), notebook: notebookOf(...cells) };
    const run = started.get(name) ?? new NotebookRun(file, kernelEnvironment({ out }));
    started.set(name, run);
    return run;
  }

  // On this sample the release knew these `figures`, and had a result under every cell but the `quiet` ones.
  for (const [place, [name, { cells, figures, quiet }]] of all.entries()) {
    it(`${name} runs unchanged, with every result`, async () => {
      // The next one compiles meanwhile.
      const [current] = all.slice(place, place + 2).map(start);
      const run = await current.execute();
      assert.deepEqual(
        figures.split(' ').filter((figure) => figure !== '' && !Number.isFinite(run.figures[figure])),
        [],
      );
      for (const [at, cell] of run.notebook.cells.entries()) {
        const hasResult = cell.outputs?.some((output) => 'data' in output && roleOf(output)?.role !== 'lacking');
        const text = outputTexts(cell).join('\n');
        assert.ok(hasResult || (quiet as number[]).includes(at), `No result of ${cells[at]}\n${text}`);
        assert.doesNotMatch(text, /\b(NaN|undefined|Infinity)\b|\[object /, cells[at]);
      }
    });
  }
});

describe('a released workspace, whose trip files are gone', () => {
  let out: string;

  before(() => {
    out = scratchFolder();
    const zip = brotliDecompressSync(readFileSync(new URL('workspace.zip.br', import.meta.url)));
    for (const [path, bytes] of Object.entries(unzipSync(zip))) {
      mkdirSync(dirname(join(out, path)), { recursive: true });
      writeFileSync(join(out, path), bytes);
    }
  });

  it('opens whole, and answers queries as it did', async () => {
    const workspace = await taxilab.openWorkspace({ out });
    try {
      const { trips, services, synthetic, zones } = workspace;
      assert.deepEqual({ trips, services, synthetic, zones: zones.length }, stored.opened);
      for (const [sql, rows] of Object.entries(stored.queries)) {
        assert.deepEqual(await taxilab.query(workspace, sql), rows, sql);
      }
    } finally {
      await workspace.close();
    }
  });

  it('holds its models of format 1 to the tariff, and bills with them', async () => {
    const fare = await taxilab.loadModels({ out });
    assert.equal(fare.models[0].formatVersion, 2);
    assert.ok((await taxilab.predictTrip(fare, { distance: 30, duration: 25 })).prediction > 107);
    const trip = { pickup: 230, dropoff: 132, at: '2025-02-05 14:00' };
    const { bill, warnings } = await taxilab.predictTrip(await taxilab.loadModels({ out, preTrip: true }), trip);
    assert.equal(bill?.total, 70 + 0.5 + 1 + 2.75 + 0.75);
    assert.match(warnings.join(), /has no tolls.*train --pre-trip/);
  });

  for (const { choice, trip, trees, ...expected } of stored.predictions) {
    it(`predicts as it did, and exports, with its ${choice.preTrip ? 'pre-trip ' : ''}${choice.target} model`, async () => {
      const models = await taxilab.loadModels({ out, ...(choice as taxilab.ModelChoice) });
      const found = await taxilab.predictTrip(models, trip);
      for (const part of ['prediction', 'low', 'high'] as const)
        assertClose(found[part] ?? NaN, expected[part], 1e-9, part);
      const { files } = await taxilab.exportLightGbm(models, { save: join(scratchFolder(), 'model.txt') });
      assert.equal(readFileSync(files[0], 'utf8').match(/^Tree=/gm)?.length, trees);
    });
  }
});
