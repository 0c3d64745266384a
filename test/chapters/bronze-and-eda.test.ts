import assert from 'node:assert/strict';
import * as bronze from '#lib/chapters/bronze.js';
import { sizesChart } from '#lib/chapters/bronze/charts/intake-charts.js';
import { missingAnswer } from '#lib/chapters/bronze/findings.js';
import { joinedBoroughs } from '#lib/chapters/bronze/questions/boroughs.js';
import { boroughsTable } from '#lib/chapters/bronze/schema.js';
import * as eda from '#lib/chapters/eda.js';
import { lineNote } from '#lib/chapters/eda/relations.js';
import { hourAnswer } from '#lib/chapters/eda/time.js';
import type { Chart } from '#lib/charts/chart.js';
import type { TextTable } from '#lib/charts/table.js';
import { LacksData } from '#lib/core/errors.js';
import type { Markdown } from '#lib/core/markdown.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { drawnText } from '../support/charts.js';
import { silverWorkspace, type Trip } from '../support/silver.js';

type Shown = Chart | TextTable | Markdown | undefined;

/** What the two notebooks show, in order, and how many sections they leave out. */
async function chaptersOf(trips: Workspace): Promise<{ shown: Shown[]; lacking: number }> {
  let lacking = 0;
  const optional = <Result>(analysis: Promise<Result>, show: (result: Result) => Shown[]) =>
    analysis.then(show, (error: unknown) => {
      assert.ok(error instanceof LacksData, String(error));
      lacking++;
      return [];
    });
  const { intake } = trips;
  const [flatFares, correlations] = [await eda.findFlatFares(trips), await eda.correlateMeasures(trips)];
  const shown = [
    ...[bronze.filesTable, bronze.layoutsTable, bronze.schemaTable, bronze.intakeAnswer, eda.rulesTable].map((of) =>
      of(intake),
    ),
    await bronze.studiesNote(trips),
    bronze.monthsChart(await bronze.monthlyRows(trips)),
    ...(await optional(joinedBoroughs(trips), (joins) => [boroughsTable(joins)])),
    ...(await optional(bronze.missingValues(trips), (gaps) => [bronze.missingChart(gaps), missingAnswer(gaps)])),
    ...(await optional(bronze.measureSizes(trips), (sizes) => [sizesChart(sizes), bronze.sizeAnswer(sizes)])),
    ...(await optional(eda.compareFences(trips), (both) => [
      eda.fenceChart(both),
      eda.fencesTable(both),
      eda.fenceAnswer(both),
    ])),
    ...(await optional(eda.summariseTrips(trips), (all) => [eda.summaryTable(all), eda.typicalTripAnswer(all)])),
    ...(await optional(eda.histogramOf(trips, 'fare'), (fares) => [eda.histogramChart(fares, flatFares)])),
    eda.flatFareNote(flatFares),
    ...(await optional(eda.tariffTable(trips), (tariff) => [tariff])),
    ...(await optional(eda.countRemoved(trips), (removed) => [eda.removedAnswer(removed), eda.removedChart(removed)])),
    ...(await optional(eda.histogramOf(trips, 'distance_miles'), (miles) => [eda.histogramChart(miles)])),
    ...(await optional(eda.fareByDistance(trips), (grids) => [eda.fareDistanceChart(grids), lineNote(grids)])),
    eda.correlationChart(correlations),
    ...(await optional(eda.tripsByHour(trips), (hours) => [eda.hourChart(hours), hourAnswer(hours)])),
  ];
  return { shown, lacking };
}

/** Draws everything, checks that no stray value shows, and gives the words. */
async function read(trips: Trip[]): Promise<{ text: string; lacking: number }> {
  const workspace = await silverWorkspace(trips);
  const { shown, lacking } = await chaptersOf(workspace).finally(() => workspace.close());
  const words: string[] = [];
  for (const item of shown) {
    if (item?.kind === 'chart') words.push(item.alt, ...(await drawnText(item)));
    else if (item)
      words.push(
        item.kind === 'table' ? [...item.columns.map(({ label }) => label), ...item.rows.flat()].join(' ') : item.text,
      );
  }
  const text = words.join('\n');
  assert.doesNotMatch(text, /\b(NaN|undefined|null|Infinity)\b/);
  return { text, lacking };
}

describe('the chapters on intake and exploration', () => {
  it('set services side by side, and label the flat fare', async () => {
    const ordinary = (service: string, perMile: number) =>
      Array.from({ length: 21 }, (_, at): Trip => ({
        service,
        distance_miles: 1 + at / 10,
        fare: (1 + at / 10) * perMile,
      }));
    const flat = new Array<Trip>(6).fill({ fare: 52, distance_miles: 17, rate_code: 2 });
    const { text } = await read([...ordinary('yellow', 5), ...flat, ...ordinary('fhvhv', 8)]);
    assert.match(text, /JFK flat fare, \$52\.00/);
    assert.match(text, /a typical for-hire trip \*\*covers 2\.0 miles, takes 10 minutes and has a fare of \\\$16\.00/);
  });

  it('give one count of the flat fare, though not all its trips have the rate code, nor all of those the fare', async () => {
    const times = (length: number, trip: Trip) => new Array<Trip>(length).fill(trip);
    const flat = [...times(17, { fare: 70, rate_code: 2 }), ...times(6, { fare: 70, rate_code: 5 })];
    const { text } = await read([...times(100, { rate_code: 1 }), ...flat, ...times(2, { fare: 75, rate_code: 2 })]);
    assert.match(text, /23 yellow trips cost exactly .*70\.00.*: 17 of them are coded as such, and 6 as negotiated/);
    assert.match(text, /among them every trip on the JFK flat rate/);
  });

  it('print each tariff that cabs drove under', async () => {
    const { text } = await read([
      { pickup_at: '2022-12-18 23:59:00' },
      { pickup_at: '2022-12-19 00:00:00' },
      { pickup_at: '2011-06-01 12:00:00', service: 'fhvhv' },
    ]);
    assert.match(text, /Charge From 4 September 2012 From 19 December 2022 Initial charge \$2\.50 \$3\.00 /);
  });

  it('make up no period and no hour for trips without times', async () => {
    const { text } = await read([5, 7, 30].map((fare) => ({ fare, pickup_at: undefined })));
    assert.match(text, /came in, from 1 file\. /);
    assert.doesNotMatch(text, /2009|2099|Invalid|Months|hour/);
  });

  it('hold up on a single trip', async () => {
    assert.match((await read([{}])).text, /\*\*1 row\*\* came in, from 1 file for 2023-01\. Cleaning kept them all/);
  });

  it('leave out what needs distances and boroughs, and go on', async () => {
    const { text, lacking } = await read(
      [5, 7, 30].map((fare) => ({ fare, distance_miles: undefined, duration_min: undefined })),
    );
    assert.equal(lacking, 3);
    assert.match(text, /a typical yellow trip \*\*has a fare of \\\$7\.00/);
  });
});
