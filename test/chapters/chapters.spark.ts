import assert from 'node:assert/strict';
import { joinedBoroughs } from '#lib/chapters/bronze/questions/boroughs.js';
import { measureSizes } from '#lib/chapters/bronze/questions/sizes.js';
import { countCodes } from '#lib/chapters/eda/questions/cardinality.js';
import { correlateMeasures } from '#lib/chapters/eda/questions/correlation.js';
import { fareByDistance } from '#lib/chapters/eda/questions/fare-by-distance.js';
import { compareFences } from '#lib/chapters/eda/questions/fences.js';
import { findFlatFares } from '#lib/chapters/eda/questions/flat-fares.js';
import { tripsByHour, tripsByWeekday } from '#lib/chapters/eda/questions/hours.js';
import { findLongTrips } from '#lib/chapters/eda/questions/long-trips.js';
import { cashByBorough, speedByHour } from '#lib/chapters/operations.js';
import { airportRoutes } from '#lib/chapters/operations/questions/airports.js';
import { countRemoved } from '#lib/chapters/eda/questions/removed.js';
import { tariffTable } from '#lib/chapters/eda/tariff.js';
import { studiesNote } from '#lib/chapters/bronze/studies.js';
import { dailyTotals } from '#lib/chapters/operations/questions/days.js';
import { driverEarnings } from '#lib/chapters/operations/questions/earnings.js';
import { boroughFlows, busiestZonePairs } from '#lib/chapters/operations/questions/flows.js';
import { forecastDemand } from '#lib/chapters/operations/questions/forecast.js';
import { compareGenerosity } from '#lib/chapters/tips/questions/generosity.js';
import { tipCorrelations } from '#lib/chapters/tips/questions/tipping.js';
import { dataQualityContents } from '#lib/chapters/bronze/dashboard/sheets.js';
import { temporalDemandContents } from '#lib/chapters/eda/dashboard/sheets.js';
import { CLEAR_OF_ZONE, feePaid, IN_ZONE, tripsAround } from '#lib/chapters/changes.js';
import { LacksData } from '#lib/core/errors.js';
import { compare } from '#lib/models/compare/compare.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { GOLD_TABLES } from '#lib/chapters/tables.js';
import { stepsFrom } from '#lib/trips/trips.js';
import { checkTotals } from '#lib/chapters/bronze.js';
import { forecast, unusualDays } from 'taxilab';
import { assertAlike } from '../support/assert.js';
import { needBothEngines } from '../support/spark.js';

function inContext(workspace: Workspace): Workspace {
  const days = [{ day: '2023-01-16', rain_mm: 4.5, snow_mm: null, high_c: 7, low_c: 1 }];
  const hours = [{ hour: '2023-01-16 08:00:00', hour_rain_mm: 1.5, hour_temp_c: null }];
  const totals = [{ month: '2023-01', service: 'green' as const, tripsPerDay: 2200, fareboxPerDay: 44_000 }];
  return {
    ...workspace,
    context: { fingerprint: 'made up', weather: { days, hours, files: [], synthetic: false }, totals },
  };
}

const winter = (workspace: Workspace) => stepsFrom(workspace).between('2023-01', '2023-02');

/** Each analysis that has SQL of its own, beyond reading a gold table in order. */
const ANALYSES: Record<string, (workspace: Workspace) => Promise<unknown>> = {
  joinedBoroughs,
  measureSizes: async (workspace) => (await measureSizes(workspace)).csv,
  countCodes,
  correlateMeasures,
  fareByDistance,
  compareFences,
  findFlatFares,
  tripsByHour,
  tripsByWeekday,
  findLongTrips,
  countRemoved,
  studiesNote,
  checkTotals: (workspace) => checkTotals(inContext(workspace)),
  withContext: async (workspace) => {
    const byContext = await stepsFrom(inContext(workspace)).withContext().sql(`
      SELECT holiday, rain_mm, hour_rain_mm, count(*) AS trips FROM trips GROUP BY ALL ORDER BY trips, 1, 2, 3`);
    assert.ok(byContext.array('hour_rain_mm').includes(1.5));
    return inOrder(byContext.objects());
  },
  tariffTable,
  dailyTotals,
  driverEarnings,
  cashByBorough: async (workspace) => (await cashByBorough(workspace)).text,
  speedByHour: async (workspace) => (await speedByHour(workspace)).text,
  // The sample may have no route with the trips, but only once both queries have run.
  airportRoutes: (workspace) =>
    airportRoutes(workspace).catch((error: unknown) =>
      error instanceof LacksData ? [] : Promise.reject(error as Error),
    ),
  boroughFlows: (workspace) => boroughFlows(workspace, ['pickup_borough', 'weekday']),
  busiestZonePairs,
  forecastDemand,
  compareTrips: (workspace) =>
    compare(winter(workspace), { at: '2023-02-15', treated: IN_ZONE, control: CLEAR_OF_ZONE }),
  compareSpeeds: (workspace) =>
    compare(winter(workspace), { at: '2023-02-15', treated: 'vendor = 1', measure: 'speed_mph' }),
  tripsAround: (workspace) => tripsAround(workspace, 'the fare rise').then(({ service }) => service),
  feePaid: (workspace) =>
    feePaid({ name: 'congestion pricing', at: '2023-02-15', service: 'green', trips: winter(workspace) }),
  forecast: async (workspace) => (await forecast(winter(workspace).where('fare > 5'), { days: 1 })).total.objects(),
  unusualDays: async (workspace) => (await unusualDays(workspace)).objects(),
  tipCorrelations,
  compareGenerosity,
  dataQualityContents,
  temporalDemandContents,
};

/** Rows by their text and whole numbers, in which no engine's rounding can change the order. */
function inOrder<Some extends object>(rows: Some[]): Some[] {
  const keyOf = (row: Some) =>
    JSON.stringify(
      Object.values(row).map((value: unknown) => (typeof value === 'number' ? value.toPrecision(6) : value)),
    );
  return rows
    .map((row) => ({ row, key: keyOf(row) }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ row }) => row);
}

describe('the analyses on Spark', () => {
  let own: Workspace;
  let onSpark: Workspace;

  before(async function () {
    ({ duckDb: own, spark: onSpark } = await needBothEngines(this));
  });

  for (const table of GOLD_TABLES) {
    it(`give DuckDB's ${table.name}`, async () => {
      const rowsOf = async (workspace: Workspace) => {
        await workspace.gold(table);
        return inOrder(await workspace.query(`SELECT * FROM ${table.name}`));
      };
      const expected = await rowsOf(own);
      assert.ok(expected.length > 0);
      assertAlike(await rowsOf(onSpark), expected, 1e-9);
    });
  }

  for (const [name, analysis] of Object.entries(ANALYSES)) {
    it(`give DuckDB's result of ${name}`, async () => {
      assertAlike(await analysis(onSpark), await analysis(own), 1e-9);
    });
  }
});
