import assert from 'node:assert/strict';
import fc from 'fast-check';
import { durationBins } from '#lib/chapters/operations/questions/duration-bins.js';
import { boroughFlows } from '#lib/chapters/operations/questions/flows.js';
import { OPERATIONS_GOLD } from '#lib/chapters/operations/questions/gold.js';
import { monthlySummary, yearlySummary } from '#lib/chapters/operations/questions/periods.js';
import { largeTipShares, tipShares } from '#lib/chapters/operations/questions/tip-shares.js';
import { tripMeasures } from '#lib/chapters/operations/questions/trip-measures.js';
import { measuresTable } from '#lib/chapters/operations/business.js';
import { assertClose } from '../../support/assert.js';
import { assertRows, withSilver, type Trip } from './silver-fixture.js';

const KM = 1.609344;

describe('the business questions', () => {
  it('1: sum up each month and year', async () => {
    const trips: Trip[] = [
      // Two Sundays with two trips each outnumber one Thursday with three, which is busier day for day.
      { pickup_at: '2023-01-01 09:00:00', total: 10, passengers: 1, times: 2 },
      { pickup_at: '2023-01-08 18:00:00', total: 40, passengers: 4, times: 2 },
      { pickup_at: '2023-01-05 18:30:00', total: 20, passengers: 0 },
      { pickup_at: '2023-01-05 09:30:00', total: 10 },
      { pickup_at: '2023-01-05 23:59:59', total: 10, passengers: 2 },
      { pickup_at: '2023-02-01 00:00:00', total: 20, passengers: 1 },
      { service: 'fhvhv', fare: 20, tolls: 6, sales_tax: 2, black_car_fund: 0.5, tip: 3, driver_pay: 15 },
    ];
    await withSilver(trips, async (workspace) => {
      assertRows(await monthlySummary(workspace), [
        {
          period: '2023-01',
          trips: 7,
          days: 3,
          busiest_weekday: 7,
          busiest_weekday_per_day: 4,
          busiest_hour: 9,
          mean_passengers: 12 / 5,
          paid_per_trip: 140 / 7,
          paid_per_passenger: 110 / 12,
        },
        { period: '2023-02', trips: 1, busiest_weekday: 3, busiest_hour: 0 },
        { service: 'fhvhv', paid_per_trip: 31.5, mean_passengers: null, paid_per_passenger: null },
      ]);
      assertRows(await yearlySummary(workspace), [
        { service: 'green', period: '2023', trips: 8, paid_per_trip: 160 / 8, paid_per_passenger: 130 / 13 },
        { service: 'fhvhv', trips: 1 },
      ]);
    });
  });

  it("1: take a file's spill-over for no month or year, but keep a small file of another time", async () => {
    const trips = [
      { times: 500 },
      { pickup_at: '2022-12-31 23:58:00', times: 2 },
      { pickup_at: '2019-05-01 10:00:00' },
    ];
    await withSilver(trips, async (workspace) => {
      assertRows(await monthlySummary(workspace), [{ period: '2019-05' }, { period: '2023-01' }]);
      assertRows(await yearlySummary(workspace), [{ period: '2019' }, { period: '2023' }]);
    });
  });

  it('2: measure trips in kilometres, service by service', async () => {
    const trips = [
      { distance_miles: 1, duration_min: 10, times: 2 },
      { distance_miles: 3, duration_min: 12 },
      { distance_miles: 15, duration_min: null },
      { service: 'yellow', distance_miles: 50, duration_min: null },
    ];
    assertRows(await withSilver(trips, tripMeasures), [
      { service: 'yellow', measure: 'distance_km', median: 50 * KM },
      { measure: 'distance_km', trips: 4, mean: 5 * KM, median: 2 * KM, minimum: KM, maximum: 15 * KM },
      { measure: 'duration_min', trips: 3, mean: 32 / 3, median: 10, minimum: 10, maximum: 12 },
      { measure: 'speed_kmh', trips: 3, mean: 9 * KM, median: 6 * KM, minimum: 6 * KM, maximum: 15 * KM },
    ]);
  });

  it('2: find the median that sorting finds', async () => {
    await fc.assert(
      fc.asyncProperty(fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1 }), async (minutes) => {
        const [, { median }] = await withSilver(
          minutes.map((value) => ({ duration_min: value })),
          tripMeasures,
        );
        const sorted = minutes.toSorted((a, b) => a - b);
        assertClose(median, (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2, 1e-9);
      }),
      { seed: 1, numRuns: 4 },
    );
  });

  it('3: follow trips between boroughs, and weigh means by their own trips in a roll-up', async () => {
    const route = { pickup_borough: 'Queens', dropoff_borough: 'Bronx' };
    const trips = [
      { ...route, distance_miles: 2, total: 10, times: 3 },
      { ...route, distance_miles: null, total: 30 },
      { ...route, distance_miles: 10, total: 40, pickup_at: '2023-02-05 17:00:00' },
      { pickup_borough: 'Bronx', dropoff_borough: 'Queens', distance_miles: 1, total: 7 },
    ];
    await withSilver(trips, async (workspace) => {
      assertRows(
        await boroughFlows(workspace, ['pickup_borough', 'dropoff_borough', 'month', 'weekday', 'pickup_hour']),
        [
          { pickup_borough: 'Bronx', trips: 1 },
          {
            ...route,
            month: '2023-01',
            weekday: 1,
            pickup_hour: 8,
            trips: 4,
            mean_km: 2 * KM,
            mean_paid: 15,
            total_paid: 60,
          },
          { ...route, month: '2023-02', weekday: 7, pickup_hour: 17, trips: 1 },
        ],
      );
      assertRows(await boroughFlows(workspace, ['dropoff_borough']), [
        { trips: 5, mean_km: 4 * KM, mean_paid: 20, total_paid: 100 },
        { trips: 1 },
      ]);
    });
  });

  it('4 and 5: give each share of tips against each whole', async () => {
    const trips = [
      ...[0, 2, 4.99, 5, 8].map((tip) => ({ payment_type: 1, tip })),
      { payment_type: 2, tip: 0, times: 4 },
      { payment_type: null, tip: 6 },
      { service: 'fhvhv', tip: 0, times: 3 },
      { service: 'fhvhv', tip: 5 },
    ];
    await withSilver(trips, async (workspace) => {
      assertRows(await tipShares(workspace), [
        { trips: 10, card_trips: 5, share_of_all: 5 / 10, share_of_card: 4 / 5 },
        { service: 'fhvhv', share_of_all: 1 / 4, share_of_card: null },
      ]);
      assertRows(await largeTipShares(workspace), [
        { share_of_all: 3 / 10, share_of_card: 2 / 5, share_of_tipped: 3 / 5 },
        { share_of_all: 1 / 4, share_of_card: null, share_of_tipped: 1 },
      ]);
    });
  });

  it('6: bin by duration, each bin with its lower edge', async () => {
    const trips = [
      { duration_min: 4.99, distance_miles: 1, total: 8 },
      { duration_min: 5, distance_miles: 1, total: 10 },
      { duration_min: 6, distance_miles: 3, total: 15 },
      ...[10, 20, 30, 60].map((duration_min) => ({ duration_min, distance_miles: 5, total: 50 })),
    ];
    assertRows(await withSilver(trips, durationBins), [
      { minutes_from: 0, trips: 1 },
      { minutes_from: 5, trips: 2, mean_kmh: ((12 + 30) / 2) * KM, km_per_dollar: (4 * KM) / 25 },
      ...[10, 20, 30, 60].map((minutes_from) => ({ minutes_from, trips: 1, km_per_dollar: KM / 10 })),
    ]);
  });

  it('2 and 6: keep a meter left running out of every duration and speed', async () => {
    const trips = [
      { duration_min: 60, distance_miles: 12, times: 2 },
      { duration_min: 1400, distance_miles: 3 },
    ];
    await withSilver(trips, async (workspace) => {
      assertRows(await durationBins(workspace), [{ trips: 2, mean_kmh: 12 * KM }]);
      assert.deepEqual(
        measuresTable(await tripMeasures(workspace)).rows.map((row) => row.slice(0, 2)),
        [
          ['Distance (miles)', '9.00'],
          ['Duration (minutes)', '60.00'],
          ['Speed (mph)', '12.00'],
        ],
      );
    });
  });

  it('name the column that they lack, and their gold tables still build', async () => {
    await withSilver(
      [{ distance_miles: undefined, duration_min: undefined, pickup_zone_id: 7, dropoff_zone_id: 8 }],
      async (workspace) => {
        await assert.rejects(durationBins(workspace), {
          name: 'LacksData',
          message: /duration_min and distance_miles/,
        });
        await assert.rejects(tipShares(workspace), { name: 'LacksData', message: /needs tip/ });
        for (const table of OPERATIONS_GOLD) await workspace.gold(table);
        assert.deepEqual(await workspace.query('SELECT * FROM driver_earnings'), []);
      },
    );
  });
});
