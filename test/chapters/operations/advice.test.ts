import assert from 'node:assert/strict';
import { driverAdvice, earningsAnswer, hourlyPay, slotTable } from '#lib/chapters/operations/advice.js';
import { driverEarnings, type DriverEarnings } from '#lib/chapters/operations/questions/earnings.js';
import { bestPaid, dollarsPerHour } from '#lib/chapters/operations/questions/work.js';
import { md, plainText } from '#lib/core/markdown.js';
import { assertClose } from '../../support/assert.js';
import { assertRows, onWeekdays, withSilver } from './silver-fixture.js';

const within = (zone: string) => ({ pickup_zone: zone, dropoff_zone: zone, rate_code: 1 });

/** 24 pickups in the four hours of a morning are six an hour. These pay $30 an hour, with ten minutes' wait. */
const usual = { ...within('Plain'), duration_min: 10, fare: 10, times: 24 };

const advice = (earnings: DriverEarnings) => plainText(driverAdvice(earnings));
const answer = (earnings: DriverEarnings) => plainText(earningsAnswer(earnings) || md``);

describe('advice to a driver', () => {
  it('names no place for negotiated fares, thin trade, an event, or long trips to nowhere', async () => {
    const trips = [
      ...onWeekdays([
        usual,
        { ...usual, ...within('Oak *Row*'), fare: 16 },
        { ...usual, ...within('Haggle'), fare: 9, times: 14 },
        { ...usual, ...within('Haggle'), fare: 90, rate_code: 5, times: 10 },
        { ...usual, ...within('Quiet'), fare: 20, times: 4 },
        { ...usual, ...within('Far'), dropoff_zone: 'Nowhere', duration_min: 40, fare: 45 },
        { ...usual, ...within('Quiet'), fare: 20, hour: 4, times: 3 },
      ]),
      { ...usual, ...within('Stadium'), fare: 13, times: 240 },
    ];
    const earnings = await withSilver(trips, driverEarnings);
    assert.deepEqual(
      earnings.slots.map((slot) => slot.pickup_zone),
      ['Oak *Row*', 'Far', 'Plain', 'Haggle'],
    );
    assert.deepEqual(slotTable(earnings).rows, [
      ['Oak *Row*', 'weekdays 06:00–10:00', '6.0', '$48', '$48'],
      // $22,820 in 18,900 minutes and 1,170 waits, and then 9,600 minutes back from Nowhere.
      ['All trips', '', '', '$45', '$34'],
    ]);
    assertRows(earnings.hours, [{ pickup_hour: 8 }]);
    assert.match(advice(earnings), /7\.9% of fares that were negotiated/);
    assertClose(hourlyPay(earnings).greenHourlyPay, (60 * 31_820) / (19_900 + 12_700), 1e-9);
    assert.match(
      answer(earnings),
      /30–60 minutes: \$54 an hour .* against \$45 .* that lead is gone, at \$30 against \$34/,
    );
  });

  it('advises a street that leads on every day, and says how long an airport fare is worth', async () => {
    const flights = { ...usual, pickup_zone: 'JFK Airport', duration_min: 40, fare: 50 };
    const earnings = await withSilver(
      onWeekdays([{ ...usual, times: 96 }, { ...usual, ...within('Oak *Row*'), fare: 20 }, flights]),
      driverEarnings,
    );
    // All trips pay $2,640 in 3,600 minutes, or $44 an hour. At that rate $50 takes 68 minutes, 40 of them driving.
    assert.match(advice(earnings), /in Oak \*Row\* on weekdays 06:00–10:00, at \$60 an hour\. .* up to 28 minutes/);
    assert.match(answer(earnings), /still lead with the empty way back, at \$60 against \$44/);
  });

  it('takes one lucky day for no clear lead', async () => {
    const other = { ...usual, ...within('Lucky'), duration_min: 20, fare: 14 };
    const earnings = await withSilver(
      [...onWeekdays([usual, other]), { ...other, fare: 400, times: 2 }],
      driverEarnings,
    );
    assert.match(advice(earnings), /^No street/);
    assert.match(answer(earnings), /20–30 minutes.* no clear difference\.$/);
  });

  it('ranks the busier places of a sample, with a warning', async () => {
    const trips = onWeekdays([
      { ...usual, times: 4 },
      { ...usual, ...within('Oak'), fare: 20, times: 4 },
    ]);
    assert.match(advice(await withSilver(trips, driverEarnings)), /in Oak on .* only if they are a sample/);
  });

  it("depends on the wait, passes over stuck meters and windfalls, and counts a for-hire driver's pay", async () => {
    const trips = [
      { duration_min: 4, fare: 6, tip: 2, times: 30 },
      { duration_min: 40, fare: 50, tolls: 7, times: 30 },
      { duration_min: 1400, fare: 9 },
      { duration_min: 15, fare: 400 },
      { service: 'fhvhv', duration_min: 20, fare: 40, driver_pay: 25, tip: 5 },
    ];
    await withSilver(trips, async (workspace) => {
      const { bins } = await driverEarnings(workspace);
      assertRows(bins, [
        { minutes_from: 0 },
        { minutes_from: 10 },
        { minutes_from: 30 },
        { service: 'fhvhv', earned: 30 },
      ]);
      const ranking = (wait: number) =>
        bestPaid(bins, wait).map((bin) => [bin.minutes_from, dollarsPerHour(bin, wait)]);
      assert.deepEqual(ranking(0), [
        [0, 120],
        [30, 75],
      ]);
      assert.deepEqual(ranking(20), [
        [30, 50],
        [0, 20],
      ]);
      await assert.rejects(driverEarnings(workspace, { idleMinutes: -1 }), /idleMinutes/);
    });
  });
});
