// From monthly files to a saved fare model; peers/pipeline.py is the other side. The files are always synthetic.
import { mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import { loadModels, openWorkspace, predictFile, trainModels, writeSample } from '#lib/index.js';
import { TARGETS } from '#lib/models/targets.js';
import { candidatesFor } from '#lib/models/training/candidates.js';
import { timed, type Case } from '../case.js';

const ROWS = 3_800_000;

/** Both sides are scored on these trips of a second sample, since each splits its own way. */
const ORDINARY = 'fare BETWEEN 3 AND 200 AND distance_miles BETWEEN 0.1 AND 100 AND duration_min BETWEEN 1 AND 180';

export default {
  title: '`ingest` + `train`',
  rows: ROWS,
  target: 1,
  error: 'RMSE',
  script: 'pipeline.py',
  peers: ['DuckDB + LightGBM'],
  settings: { ...candidatesFor(TARGETS.fare, 0.7 * ROWS), ordinary: ORDINARY },
  async prepare({ folder, rows }) {
    await writeSample({ dir: join(folder, 'months'), rows });
    await writeSample({ dir: join(folder, 'unseen'), rows: Math.ceil(rows / 5), seed: 7 });
  },
  async measure({ folder, threads }) {
    const out = await mkdtemp(join(folder, 'workspace-'));
    const { result: workspace, time } = await timed(async () => {
      const opened = await openWorkspace({ out, data: join(folder, 'months'), threads });
      await trainModels(opened);
      return opened;
    });
    const save = join(out, 'priced.parquet');
    await predictFile(await loadModels({ out }), { out, data: join(folder, 'unseen'), save, threads });
    const [{ error }] = await workspace.query<{ error: number }>(
      `SELECT sqrt(avg((prediction - fare) ^ 2)) AS error FROM ${workspace.engine.dialect.parquet([save])} WHERE ${ORDINARY}`,
    );
    await workspace.close();
    return { ...time, error };
  },
} satisfies Case;
