import assert from 'node:assert/strict';
import { join } from 'node:path';
import { checkTotals, totalsAnswer, totalsTable } from '#lib/chapters/bronze.js';
import { plainText } from '#lib/core/markdown.js';
import { readTotals } from '#lib/lake/context/read-totals.js';
import { stepsFrom } from '#lib/trips/trips.js';
import { between, csvOf, saveFile, trip, withWorkspace } from '../../lake/fixtures.js';
import { assertClose } from '../../support/assert.js';
import { needRealContext, needRealData } from '../../support/needs.js';

const HEADER = 'Month/Year,License Class,Trips Per Day,Farebox Per Day\n';

/** So many trips on each of a month's first days. Each pays $15 and a card tip. */
function monthFile(month: string, days: number, perDay: number): string {
  const rows = Array.from({ length: days * perDay }, (_, at) => {
    const hour = `${month}-${String(1 + (at % days)).padStart(2, '0')} ${10 + Math.floor(at / days)}`;
    return trip(0, between(`${hour}:00:00`, `${hour}:10:00`));
  });
  return saveFile(csvOf(rows), `yellow_${month}.csv`);
}

const said = (...given: Parameters<typeof totalsAnswer>) => plainText(totalsAnswer(...given) ?? assert.fail());

describe('the official totals', () => {
  it('tell whole months from samples, short and missing ones, and doubled ones', () => {
    const totals = saveFile(
      HEADER + [1, 2, 3, 4, 5].map((month) => `2023-0${month},Yellow,4,60\n`).join(''),
      'tlc.csv',
    );
    const data = [
      monthFile('2023-01', 31, 4),
      monthFile('2023-03', 30, 4),
      monthFile('2023-04', 30, 1),
      monthFile('2023-05', 31, 8),
      monthFile('2023-06', 30, 4),
    ];
    return withWorkspace({ data, totals }, async (workspace) => {
      const months = await checkTotals(workspace);
      assert.deepEqual(
        months.map(({ verdict }) => verdict),
        ['whole', 'missing', 'short', 'sample', 'over', 'unlisted'],
      );
      assert.deepEqual(totalsTable(months)?.rows[0], [
        '2023-01',
        '124',
        '124',
        '100.00%',
        '$1,860',
        '$1,860',
        '100.00%',
        'whole',
      ]);
      assert.match(
        said(months),
        /short of all or part of 3 months.*No file covers February 2023.*March 2023 has 97% of TLC’s trips, with 1 day missing/,
      );
      assert.match(said(months.slice(3, 4)), /are a sample\. They hold 25% of/);
      assert.match(said(months.slice(5)), /can’t be checked/);
      const few = stepsFrom(workspace).between('2023-01-05');
      assert.deepEqual(await checkTotals(few), months.slice(0, 1));
      assert.match(said(months.slice(0, 1), {}), /files are whole.*of whole files/);
    });
  });

  it('are read as a spreadsheet saves them', async () => {
    for (const row of [
      'May-25,Green,"1.746","39.514"',
      '5/1/2025,Green,1746,"$39,514"',
      '01.05.2025,Green,1 746,39514',
    ]) {
      assert.deepEqual(await readTotals(saveFile(`${HEADER}${row}\n2025-05,FHV - Livery,9,-`), {}), [
        { month: '2025-05', service: 'green', tripsPerDay: 1746, fareboxPerDay: 39_514 },
      ]);
    }
  });

  it('match green 2023 within 0.1% in every month', function () {
    const totals = join(needRealContext(this), 'counts', 'data_reports_monthly_2025-05.csv');
    return withWorkspace({ data: join(needRealData(this), 'green-2023'), totals }, async (workspace) => {
      const months = await checkTotals(workspace);
      assert.equal(months.length, 12);
      for (const { month, rows, farebox, officialTrips, officialFarebox } of months) {
        assertClose(rows / (officialTrips ?? NaN), 1, 0.001, `the trips of ${month}`);
        assertClose((farebox ?? NaN) / (officialFarebox ?? NaN), 1, 0.001, `the farebox of ${month}`);
      }
      assert.match(said(months), /^The green files are whole\./);
    });
  });
});
