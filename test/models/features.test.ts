import assert from 'node:assert/strict';
import fc from 'fast-check';
import { dayOf, weekdayOf } from '#lib/core/days.js';
import { seededRandom } from '#lib/core/random.js';
import { monthOf } from '#lib/models/features/calendar.js';
import { featureColumn, featureText, inputsOf, type FeatureName } from '#lib/models/features/features.js';
import { learnRoutes } from '#lib/models/features/learn-routes.js';
import { ZONE_COUNT } from '#lib/models/features/routes.js';
import { tripsOf, type Input } from '#lib/models/features/trip-columns.js';
import { mapZones } from '#lib/models/features/zone-layout.js';
import { TARGETS } from '#lib/models/targets.js';
import { assertAllClose, assertClose } from '../support/assert.js';

function trips(columns: Partial<Record<Input, number[]>>) {
  const entries = Object.entries(columns).map(([name, values]) => [name, Float32Array.from(values)] as const);
  return tripsOf(entries[0][1].length, Object.fromEntries(entries));
}

describe('features', () => {
  const values = (name: FeatureName, columns: Parameters<typeof trips>[0]) => [...featureColumn(name, trips(columns))];

  it('know the calendar', () => {
    const property = fc.property(fc.integer({ min: -500, max: 30_000 }), (day) => {
      const date = new Date(day * 86_400_000);
      assert.deepEqual([weekdayOf(day), monthOf(day)], [date.getUTCDay() || 7, date.getUTCMonth() + 1]);
    });
    fc.assert(property, { seed: 42 });
    const fridayToMonday = ['2023-06-02', '2023-06-03', '2023-06-04', '2023-06-05'].map(dayOf);
    assert.deepEqual(values('is_weekend', { pickup_at: [...fridayToMonday, NaN] }), [0, 1, 1, 0, NaN]);
  });

  it('price a cab by the tariff of its day, and a for-hire trip by one tariff', () => {
    const pickup_at = ['2022-12-18', '2022-12-19', '2022-12-18'].map(dayOf);
    assert.deepEqual(values('tariff', { pickup_at, service: [0, 0, 2], rate_code: [2, 2, 2] }), [52, 70, 70]);
  });

  it('take a meter left running for an unknown duration, but believe a long drive', () => {
    const columns = { distance_miles: [2, 2, 2, 150], duration_min: [10, 1400, -5, 200] };
    assert.deepEqual(values('speed_mph', columns), [12, NaN, NaN, 45]);
  });

  it('of a fare, total or duration model hold no money of the trip', () => {
    for (const target of Object.values(TARGETS).filter(({ name }) => name !== 'tip')) {
      const money = inputsOf(target.features).filter((input) =>
        /fare|tip|total|tolls|extra|tax|fee|charge/.test(input),
      );
      assert.deepEqual(money, [], target.id);
    }
  });

  it('of a pre-trip model are all known at the kerb', () => {
    for (const target of Object.values(TARGETS).filter(({ preTrip }) => preTrip)) {
      const expected = ['dropoff_zone_id', 'pickup_at', 'pickup_hour', 'pickup_zone_id', 'service'];
      assert.deepEqual(inputsOf(target.features).sort(), expected, target.id);
    }
  });

  it('read as words', () => {
    assert.equal(featureText('pickup_hour', Math.fround(8 + 10 / 60)), '08:10');
    assert.equal(featureText('month', 12), 'December');
    assert.equal(featureText('pickup_zone_id', 7, [{ id: 7, name: 'Astoria', borough: 'Queens' }]), 'Astoria');
    assert.equal(featureText('vendor', NaN), 'not known');
  });
});

describe('the zone map', () => {
  it('finds the distances that were never driven', () => {
    const random = seededRandom();
    const apart = (a: number, b: number) => Math.hypot((a % 6) - (b % 6), Math.floor(a / 6) - Math.floor(b / 6));
    const pairs = Array.from({ length: 36 * 36 }, (_, at) => [Math.floor(at / 36), at % 36]).filter(([a, b]) => a < b);
    const driven = pairs.filter(() => random() < 0.4);
    const miles = mapZones(
      37,
      driven.map(([from, to]) => ({ from, to, miles: apart(from, to), trips: 10 })),
    );
    const errors = pairs.filter((pair) => !driven.includes(pair)).map(([a, b]) => Math.abs(miles(a, b) - apart(a, b)));
    // The zones are 3.2 miles apart on average.
    assert.ok(errors.reduce((sum, error) => sum + error) / errors.length < 0.1);
    assert.equal(miles(0, 36), NaN);
  });
});

describe('routes', () => {
  const rows = 500;
  const column = (valueOf: (row: number) => number) => Array.from({ length: rows }, (_, row) => valueOf(row));
  const city = (fareOf: (row: number) => number) =>
    trips({
      pickup_zone_id: column(() => 1),
      dropoff_zone_id: column((row) => 2 + (row % 2)),
      distance_miles: column((row) => 2 + 4 * (row % 2)),
      pickup_at: column(() => dayOf('2023-06-01')),
      fare: column(fareOf),
    });
  const usualFare = (row: number) => 10 + 20 * (row % 2);

  it('give a busy route its own mean, and leave out what is not recorded', () => {
    const { routes } = learnRoutes(city(usualFare), 400);
    assert.equal(routes.route_trips?.[ZONE_COUNT + 3], 200);
    assertAllClose(routes.route_fare?.slice(ZONE_COUNT + 2, ZONE_COUNT + 4) ?? [], [10, 30], 0.05);
    assertClose(routes.route_fare?.[3 * ZONE_COUNT + 1] ?? NaN, 30, 0.1, 'the way back');
    assert.equal(routes.route_minutes, undefined);
  });

  it("never show a trip its own fare, nor anyone a held-out trip's", () => {
    const seenWith = (odd: number) =>
      learnRoutes(
        city((row) => (row === odd ? 500 : usualFare(row))),
        400,
      ).trips.columns.route_fare;
    const plain = seenWith(-1);
    const oddTrainingTrip = seenWith(0);
    assertClose(oddTrainingTrip[0], plain[0], 1e-6);
    assert.ok(oddTrainingTrip[450] > plain[450] + 2);
    assert.deepEqual(seenWith(450), plain);
  });
});
