import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ingest } from '#lib/lake/ingest.js';
import { needRealData } from '../support/needs.js';
import { scratchFolder } from '../support/paths.js';
import { withWorkspace } from './fixtures.js';

describe('real trip files', function () {
  this.timeout(600_000);
  let folder: string;
  let listed: { file: string; rows: number }[];

  before(function () {
    folder = needRealData(this);
    const lines = readFileSync(join(folder, 'SOURCES.tsv'), 'utf8').trim().split('\n').slice(1);
    const files = lines.map((line) => line.split('\t')).map(([file, rows]) => ({ file, rows: Number(rows) }));
    listed = files.filter(({ file }) => !/^zones\/|\/fhv_/.test(file));
  });

  it('reads them all together, each with its listed rows', async () => {
    await withWorkspace({ data: folder, skipBadFiles: true }, async (workspace) => {
      const { files, skipped } = workspace.intake;
      assert.deepEqual(
        Object.fromEntries(files.map(({ name, rows }) => [name, rows])),
        Object.fromEntries(listed.map(({ file, rows }) => [basename(file), rows])),
      );
      assert.match(skipped.map(({ problem }) => problem).join(), /fhv_2020-04_pyarrow.csv holds plain FHV records/);
      const [found] = await workspace.query(`SELECT
        (SELECT count(*) FROM rejected WHERE reason = 'malformed') AS malformed,
        (SELECT count(*) FROM rejected WHERE reason = 'refund' AND source_file LIKE 'green_tripdata_2023%') AS refunds,
        (SELECT min(placed) > 0.95 FROM (SELECT count(pickup_borough) / count(*) AS placed FROM silver
          GROUP BY source_file HAVING count(*) > 50)) AS placed`);
      // 2,160 negative fares of green 2023 have a twin.
      assert.deepEqual(found, { malformed: 0, refunds: 2 * 2160, placed: true });
    });
  });

  it('reads each alone; of a folder of months in one layout, the first', async () => {
    for (const { file, rows } of listed.filter((each) => !/^\w+-20\d\d\/.*-(?!01)\d\d\.\w+$/.test(each.file))) {
      const { read, kept, rejected } = await ingest({ out: scratchFolder(), data: join(folder, file) });
      assert.deepEqual([read, Object.values(rejected).reduce((a, b) => a + b, kept)], [rows, rows], file);
    }
  });
});
