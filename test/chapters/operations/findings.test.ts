import assert from 'node:assert/strict';
import * as ops from '#lib/chapters/operations.js';
import { offerOf } from '#lib/core/finding.js';
import { plainText } from '#lib/core/markdown.js';
import { assertRows, onWeekdays, withSilver } from './silver-fixture.js';

const within = (borough: string) => ({
  pickup_borough: borough,
  dropoff_borough: borough,
  pickup_zone: `${borough} Park`,
});

const SIX_HOURS = [6, 7, 8, 9, 10, 11];

describe('the findings of the operations chapter', () => {
  it('count the rides that cleaning took from one borough, and measure without them', async () => {
    const trips = onWeekdays([
      { ...within('Manhattan'), payment_type: 1, times: 45 },
      { ...within('Manhattan'), payment_type: 2, times: 15 },
      { ...within('Bronx'), payment_type: 2, times: 15 },
      { ...within('Bronx'), payment_type: 1, times: 5 },
      { ...within('Bronx'), payment_type: 1, distance_miles: 0, fare: 99, times: 10 },
      { ...within('Bronx'), payment_type: null, times: 10 },
      { ...within('Queens'), payment_type: 2 },
    ]);
    const check = async (workspace: Parameters<typeof ops.cashByBorough>[0]) => {
      assertRows(await ops.monthlySummary(workspace), [{ trips: 1010 }]);
      const gold = await (await workspace.resolve()).query('SELECT trips, pickups FROM monthly_summary');
      assert.deepEqual(gold, [{ trips: 910, pickups: 1010 }]);
      assertRows(await ops.boroughFlows(workspace, ['pickup_borough']), [
        { trips: 400, mean_fare: 10 },
        { trips: 600 },
        { trips: 10 },
      ]);
      const places = await ops.pickupsByPlace(workspace);
      assert.equal(places.text.offer.headline, '59% of green cab pickups are in Manhattan');
      assert.match(places.text.text, /Bronx Park \(40%\)/);
      const { text } = await ops.cashByBorough(workspace);
      assert.match(
        plainText(text),
        /50% in the Bronx, against 25% in Manhattan\. .* Bronx at 75%, .* for 25% of rides/,
      );
      assert.ok((offerOf(text)?.interest ?? 0) > 0.7);
    };
    await withSilver(trips, check, { rules: { distance_not_positive: true } });
  });

  it('offer no gap in cash that one day makes', async () => {
    const alike = ['Manhattan', 'Bronx'].flatMap((borough) =>
      [1, 2].map((payment_type) => ({ ...within(borough), payment_type, times: 10 })),
    );
    const { text } = await withSilver(
      [...onWeekdays(alike), { ...within('Bronx'), payment_type: 2, times: 50 }],
      ops.cashByBorough,
    );
    assert.match(text.text, /60% in the Bronx.* no clear difference/);
    assert.equal(offerOf(text)?.interest, 0);
  });

  it('take speed from like trips, not from highways, stuck meters or thin hours', async () => {
    const hop = { ...within('Queens'), distance_miles: 2, times: 3 };
    const trips = onWeekdays([
      ...SIX_HOURS.map((hour) => ({ ...hop, hour, duration_min: 2 * hour - 2 })),
      { ...hop, hour: 11, distance_miles: 20, duration_min: 25 },
      { ...hop, hour: 7, duration_min: 1400 },
      { ...hop, hour: 3, duration_min: 4, times: 1 },
    ]);
    const { text } = await withSilver(trips, ops.speedByHour);
    assert.match(plainText(text), /within Queens averages 6\.0 mph at 11:00, against 12\.0 mph at 06:00\.$/);
  });

  it('time the airports from a zone with enough trips, or else from its borough', async () => {
    const toAirport = (pickup_zone_id: number, dropoff_zone_id: number) => ({
      pickup_borough: 'Bronx',
      pickup_zone_id,
      dropoff_zone_id,
    });
    const trips = [
      // Each hour has 31 trips a minute apart: the 16th is the median, and the 28th the ninth decile.
      ...SIX_HOURS.flatMap((hour) =>
        Array.from({ length: 31 }, (_, at) => ({
          pickup_at: `2023-01-02 ${String(hour).padStart(2, '0')}:30:00`,
          duration_min: 3 * hour + at,
        })).flatMap((trip, at) => [
          { ...trip, ...toAirport(7, 132) },
          { ...trip, ...toAirport(10 + (at % 2), 138), duration_min: 12 },
        ]),
      ),
      { ...toAirport(7, 132), duration_min: 1400, times: 9 },
      { ...toAirport(7, 132), duration_min: 170, pickup_at: '2023-01-02 03:00:00', times: 11 },
      { ...toAirport(7, 132), duration_min: 170, pickup_at: '2023-01-07 08:00:00', times: 40 },
    ];
    const { text, table } = await withSilver(trips, ops.timeToAirports);
    assert.equal(offerOf(text)?.headline, 'Allow 60 minutes from Zone 7 to JFK at 11:00');
    assert.ok((offerOf(text)?.interest ?? 1) < 0.3, 'advice from 31 trips would lead the summary');
    assert.deepEqual(table.rows, [
      ['Zone 7 to JFK', '11:00', '31', '48', '60'],
      ['Bronx to LaGuardia', '06:00', '31', '12', '12'],
    ]);
  });

  it('see no peak in eleven pickups, or in the first hours of a file', async () => {
    const thin = onWeekdays(Array.from({ length: 24 }, (_, hour) => ({ hour })));
    for (const trips of [[...thin, {}], [{ times: 40 }]]) {
      await assert.rejects(withSilver(trips, ops.demandByHour), { name: 'LacksData' });
    }
  });

  it('take neither a quiet weekday nor a part of a day for a dip', async () => {
    const tripsOn = (day: number) => (day === 30 ? 1 : day === 17 ? 15 : day % 7 === 1 ? 5 : 70);
    const trips = Array.from({ length: 30 }, (_, at) => ({
      pickup_at: `2023-01-${String(at + 1).padStart(2, '0')} 08:00:00`,
      times: tripsOn(at + 1),
    }));
    const { text } = await withSilver(trips, ops.demandByDay);
    assert.match(plainText(text), /Tuesday 17 January 2023, with 15 pickups, 79% fewer/);
  });
});
