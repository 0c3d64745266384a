import assert from 'node:assert/strict';
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { joinedBoroughs } from '#lib/chapters/bronze/questions/boroughs.js';
import { missingValues } from '#lib/chapters/bronze/questions/missing-values.js';
import { monthlyRows } from '#lib/chapters/bronze/questions/monthly-rows.js';
import { measureSizes } from '#lib/chapters/bronze/questions/sizes.js';
import { monthsSpanning } from '#lib/trips/months.js';
import { fileNotes, intakeAnswer } from '#lib/chapters/bronze.js';
import { openWorkspace } from '#lib/lake/open-workspace.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { stepsFrom } from '#lib/trips/trips.js';
import { scratchFolder } from '../../support/paths.js';

const FILE = `lpep_pickup_datetime,trip_distance,fare_amount,passenger_count,ehail_fee,pickup_borough,dropoff_borough
2023-01-05 10:00:00,1.5,10.5,1,,Queens,Queens
2023-01-06 10:00:00,2.5,12.5,,,Queens,Queens
2023-01-07 10:00:00,3.5,14.5,2,,Queens,Bronx
2023-01-08 10:00:00,4.5,16.5,,,Queens,Unknown
2023-01-09 10:00:00,0.0,18.5,1,,Queens,Queens
2008-12-31 23:00:00,1.5,10.5,,,Queens,Queens
`;

describe('the account of what came in', () => {
  let workspace: Workspace;
  let data: string;
  before(async () => {
    data = join(scratchFolder(), 'green_tripdata_2023-01.csv.gz');
    writeFileSync(data, gzipSync(FILE));
    workspace = await openWorkspace({ out: scratchFolder(), data });
  });
  after(() => workspace.close());

  it('counts every row under a month and an outcome, and a misdated one under Other', async () => {
    assert.deepEqual(await monthlyRows(workspace), [
      { service: 'green', month: '2023-01', reason: null, rows: 4 },
      { service: 'green', month: '2023-01', reason: 'distance_not_positive', rows: 1 },
      { service: 'green', month: 'Other', reason: 'out_of_period', rows: 1 },
    ]);
  });

  it('counts missing values before cleaning, in the columns that have any value', async () => {
    const values = await missingValues(workspace);
    assert.deepEqual(
      values.filter(({ missing }) => missing > 0),
      [{ service: 'green', column: 'passengers', rows: 6, missing: 3 }],
    );
    assert.ok(values.some(({ column }) => column === 'fare'));
  });

  it('finds no gap in the months before a column began', async () => {
    const folder = scratchFolder();
    const head = 'lpep_pickup_datetime,trip_distance,fare_amount';
    writeFileSync(join(folder, 'old.csv'), `${head}\n2024-12-05 10:00:00,1.5,10.5\n2024-12-06 10:00:00,2.5,12.5\n`);
    const later = `${head},cbd_congestion_fee\n2025-01-05 10:00:00,1.5,10.5,0.75\n2025-01-06 10:00:00,2.5,12.5,\n`;
    writeFileSync(join(folder, 'new.csv'), later);
    const both = await openWorkspace({ data: folder, out: scratchFolder() });
    const gaps = (await missingValues(both).finally(() => both.close())).filter(({ missing }) => missing > 0);
    assert.deepEqual(gaps, [{ service: 'green', column: 'cbd_congestion_fee', rows: 2, missing: 1 }]);
  });

  it('works out the size as plain CSV to the byte', async () => {
    const { csv, sources, measuredRows } = await measureSizes(workspace);
    assert.deepEqual([csv, sources, measuredRows], [FILE.length, statSync(data).size, 6]);
  });

  it('measures whole files for a selection, as the tiers’ sizes are', async () => {
    assert.equal((await measureSizes(stepsFrom(workspace).where('passengers = 2'))).csv, FILE.length);
  });

  it('lists skipped files beyond the few notes that it has room for', () => {
    const skipped = Array.from({ length: 12 }, (_, at) => ({
      path: `/in/${at}.orc`,
      problem: `/in/${at}.orc is ORC.`,
    }));
    const intake = { ...workspace.intake, skipped };
    assert.match(fileNotes(intake).text, /Skipped:\*\* 11\.orc is ORC/);
    assert.match(intakeAnswer(intake).text, /12 more files were skipped/);
  });

  it('takes an unknown borough for no place', async () => {
    const commonest = { pickup: 'Queens', dropoff: 'Queens', trips: 2 };
    assert.deepEqual(await joinedBoroughs(workspace), [
      { service: 'green', trips: 4, placed: 3, withinBorough: 2, commonest },
    ]);
  });
});

describe('monthsSpanning', () => {
  it('fills the gaps, across a new year', () => {
    assert.deepEqual(monthsSpanning(['2023-02', '2022-11']), ['2022-11', '2022-12', '2023-01', '2023-02']);
  });

  it('fills nothing over decades', () => {
    assert.deepEqual(monthsSpanning(['2099-01', '2009-01', '2009-01']), ['2009-01', '2099-01']);
    assert.deepEqual(monthsSpanning([]), []);
  });
});
