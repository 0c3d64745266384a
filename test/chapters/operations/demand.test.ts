import assert from 'node:assert/strict';
import { dailyTolls, weekdayTrips, weeklyCharges } from '#lib/chapters/operations/questions/days.js';
import { busiestZonePairs, zonePickups } from '#lib/chapters/operations/questions/flows.js';
import { forecastDemand } from '#lib/chapters/operations/questions/forecast.js';
import { distanceByPassengers } from '#lib/chapters/operations/questions/passengers.js';
import { chooseDecay, forecastWeek } from '#lib/chapters/operations/questions/seasonal-smoothing.js';
import { forecastAnswer } from '#lib/chapters/operations/forecast.js';
import { assertClose } from '../../support/assert.js';
import { assertRows, withSilver, type Trip } from './silver-fixture.js';

/** A trip at 08:00 on each of `count` days from Sunday 1 January 2023. */
function daily(count: number, more: (day: number) => Trip): Trip[] {
  return Array.from({ length: count }, (_, day) => ({
    pickup_at: `${new Date(Date.UTC(2023, 0, 1 + day)).toISOString().slice(0, 10)} 08:00:00`,
    ...more(day),
  }));
}

describe('demand', () => {
  it('compares weekdays day for day', async () => {
    const weekdays = await withSilver(
      daily(8, () => ({ times: 3 })),
      weekdayTrips,
    );
    assertRows(
      weekdays,
      [1, 2, 3, 4, 5, 6, 7].map((weekday) => ({ weekday, trips: weekday === 7 ? 6 : 3, trips_per_day: 3 })),
    );
  });

  it('averages tolls over 30 whole days, and never across a gap', async () => {
    const trips = daily(33, (day) => ({ tolls: day })).filter((_, day) => day !== 31);
    const days = await withSilver(trips, dailyTolls);
    assert.deepEqual(
      days.slice(28).map((day) => day.mean_of_30),
      [null, 14.5, 15.5, null],
    );
  });

  it('sums charges over whole weeks from Monday', async () => {
    assertRows(
      await withSilver(
        daily(17, (day) => ({ extra: day, mta_tax: 0.5 })),
        weeklyCharges,
      ),
      [
        { monday: '2023-01-02', extra: 28, mta_tax: 3.5 },
        { monday: '2023-01-09', extra: 77, mta_tax: 3.5 },
      ],
    );
  });

  it('ranks zones by all their trips, by ID where they have no name, and without the unknown ones', async () => {
    const trips = [
      [7, 9, 4],
      [7, 8, 1],
      [8, 8, 2],
      [9, 265, 3],
      [264, 8, 9],
    ].map(([from, to, times]) => ({ pickup_zone_id: from, dropoff_zone_id: to, times }));
    await withSilver(trips, async (workspace) => {
      assertRows(await zonePickups(workspace), [{ pickup_zone: 'Zone 7', trips: 5 }, { trips: 3 }, { trips: 2 }]);
      assertRows(await busiestZonePairs(workspace, { zones: 1 }), [
        { pickup_zone: 'Zone 7', dropoff_zone: 'Zone 8', trips: 1 },
      ]);
    });
  });

  it('gives the mean distance of each party that fits a cab', async () => {
    const trips = [
      [0, 9],
      [2, 1],
      [2, 3],
      [9, 9],
    ].map(([passengers, distance_miles]) => ({ passengers, distance_miles }));
    assertRows(await withSilver(trips, distanceByPassengers), [{ passengers: 2, trips: 2, mean_km: 2 * 1.609344 }]);
  });
});

describe('the demand forecast', () => {
  const weeksOf = (...counts: number[]) => counts.map((count) => Float64Array.of(count));

  it('weighs earlier weeks by the decay', () => {
    const forecasts = [1, 0.5, 0].map((decay) => forecastWeek(weeksOf(4, 10, 16), decay)[0]);
    assert.deepEqual(forecasts, [10, (1 + 5 + 16) / 1.75, 16]);
  });

  it('follows a trend closely, and averages noise away', () => {
    assert.equal(chooseDecay(weeksOf(1, 2, 3, 4, 5, 6, 7, 8)), 0);
    assert.equal(chooseDecay(weeksOf(4, 6, 4, 6, 4, 6, 4, 6)), 1);
  });

  it('is scored on the last week, over empty hours too, and never sees that week', async () => {
    const forecastOf = (last: number) =>
      withSilver(
        daily(21, (day) => ({ pickup_zone_id: 7, times: [2, 6, last][Math.floor(day / 7)] })),
        forecastDemand,
      );
    const [[forecast], [other]] = await Promise.all([forecastOf(3), forecastOf(50)]);
    assertRows([forecast], [{ testFrom: '2023-01-15', testTo: '2023-01-21', trips: 21, zones: 1, decay: 1 }]);
    // One hour in 24 has trips: 3, against a mean of 4 and last week's 6.
    assertClose(forecast.smoothed.mae, 1 / 24, 1e-12);
    assertClose(forecast.lastWeek.rmse, Math.sqrt(9 / 24), 1e-12);
    assert.deepEqual(forecast.example.actual.slice(7, 10), [0, 3, 0]);
    assert.deepEqual(other.example.smoothed, forecast.example.smoothed);
  });

  it('claims no gain on one test week', async () => {
    const trips = daily(21, (day) => ({ pickup_zone_id: 7, times: [2, 6, 3][Math.floor(day / 7)] }));
    const forecasts = await withSilver(trips, forecastDemand);
    assertClose(forecasts[0].change.value, 1 / 3 - 1, 1e-12);
    assert.match((forecastAnswer(forecasts) || { text: '' }).text, /67% lower .* no clear difference, on so few days/);
  });

  it('takes the latest run of days that is long enough, or says that there is none', async () => {
    const trips = daily(40, () => ({ pickup_zone_id: 7 })).filter((_, day) => day !== 25);
    assertRows(await withSilver(trips, forecastDemand), [{ testTo: '2023-01-25', earlierWeeks: 2 }]);
    await assert.rejects(withSilver(trips.slice(10), forecastDemand), { name: 'LacksData', message: /3 weeks/ });
  });
});
