import assert from 'node:assert/strict';
import * as tips from '#lib/chapters/tips.js';
import { LacksData } from '#lib/core/errors.js';
import { plainText } from '#lib/core/markdown.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { stepsFrom } from '#lib/trips/trips.js';
import { assertClose } from '../../support/assert.js';
import { drawnText } from '../../support/charts.js';
import { silverWorkspace, type Trip } from '../../support/silver.js';

const WEEKDAYS = ['02', '03', '04', '05', '06', '09', '10', '11', '12', '13'];

const paid = (bill: number, tip: number): Trip => ({ payment_type: 1, fare: 10, tip, total: bill + tip });
const times = (trips: number, trip: Trip) => Array<Trip>(trips).fill(trip);

/** Of ten riders on a $10 fare, five press 18%, two 22%, one gives 18% less three cents, one half the bill and one nothing. */
function riders(bill: number): Trip[] {
  const given = [...Array<number>(5).fill(0.18 * bill), 0.22 * bill, 0.22 * bill, 0.18 * bill - 0.03, bill / 2, 0];
  return given.map((tip) => paid(bill, Number(tip.toFixed(2))));
}

describe('generosity', () => {
  // The trap: riders do the same all day, but a surcharge takes the bill from $10 to $15 in the rush.
  const green = WEEKDAYS.flatMap((day) =>
    [9, 10, 17, 18].flatMap((hour) =>
      [...riders(hour > 16 ? 15 : 10), { ...paid(10, 0), payment_type: 2 }].map((trip) => ({
        ...trip,
        service: 'green',
        pickup_at: `2023-01-${day} ${String(hour).padStart(2, '0')}:15:00`,
      })),
    ),
  );
  // In yellow cabs the same surcharge comes with truly larger tips, and long trips tip more or less by the day.
  const yellow = WEEKDAYS.flatMap((day, at) => [
    ...times(10, { ...paid(10, 1.5), pickup_at: `2023-01-${day} 09:15:00`, distance_miles: 1 }),
    ...times(10, { ...paid(15, 3.75), pickup_at: `2023-01-${day} 17:15:00`, distance_miles: 3 }),
    ...times(10, { ...paid(10, at % 2 ? 0.6 : 2.6), pickup_at: `2023-01-${day} 22:15:00`, distance_miles: 9 }),
  ]);
  const app = { service: 'fhvhv', fare: 16, tolls: 3, sales_tax: 1 };
  let workspace: Workspace;
  const only = (service: string) => stepsFrom(workspace).where(`service = '${service}'`);
  before(async () => {
    const forHire = [...times(120, { ...app, tip: 0 }), ...times(40, { ...app, tip: 3 })];
    workspace = await silverWorkspace([...green, ...yellow, ...forHire]);
  });
  after(() => workspace.close());

  it('takes no surcharge for kindness', async () => {
    const found = await tips.compareGenerosity(only('green'));
    const [{ comparison, some, difference }] = found;
    assert.deepEqual([found.length, comparison, some.trips], [1, 'rush', 200]);
    // Ten riders give 2.02 bills less three cents.
    assertClose(difference.fares.value, (2.02 * 5) / 100, 1e-9);
    assertClose(difference.bills.value, 0.003 / 10 - 0.003 / 15, 1e-9);
    assert.deepEqual(tips.generosityTable(found).rows[0].slice(1, 3), ['30.3% against 20.2%', '20.2% against 20.2%']);
    assert.match(plainText(tips.rushFinding(found) ?? assert.fail()), /only look generous.* add \$5\.00 a trip/);
    const hours = await tips.tipsByHour(only('green'));
    assert.ok(hours.every(({ bill_share }) => Math.abs(Number(bill_share) - 0.202) < 0.001));
  });

  it('tells a true difference from the luck of the days', async () => {
    const found = await tips.compareGenerosity(only('yellow'));
    const [rush, long] = tips.generosityTable(found).rows.map((row) => row[3]);
    assert.equal(rush, '+10.0 points (+10.0 to +10.0)');
    assert.match(long, /^no clear difference \(−\d.* to \+\d/);
    assert.equal(tips.rushFinding(found), undefined);
    await assert.rejects(tips.compareGenerosity(only('fhvhv')), LacksData);
  });

  it('finds the commonest percentages from the data, among card trips', async () => {
    const percents = await tips.tipsByPercent(only('green'));
    const [habit, ...more] = tips.habitFindings(percents);
    assert.deepEqual(more, []);
    assert.equal(habit.offer.headline, '50% of card riders tip exactly 18% of the bill');
    assert.match(
      plainText(habit),
      /another 10% to within five cents\. Next come a tip of 22% \(20% of trips\) and no tip/,
    );
    const labels = await drawnText(tips.tipPercentChart(percents));
    assert.ok(labels.includes(habit.offer.headline) && !labels.includes('Green'));
  });

  it('adds up a for-hire bill from its parts, and keeps the services apart', async () => {
    const headlines = tips.habitFindings(await tips.tipsByPercent(workspace)).map(({ offer }) => offer.headline);
    assert.deepEqual(headlines, [
      '50% of card riders in green cabs tip exactly 18% of the bill',
      '75% of for-hire riders leave no tip in the app',
    ]);
    assert.deepEqual(
      (await tips.tipsByPercent(only('fhvhv'))).map((row) => [row.tip_percent, row.exact_trips]),
      [
        [0, 120],
        [15, 40],
      ],
    );
  });

  it('names no habit of a handful of riders', async () => {
    const few = await tips.tipsByPercent(only('green').between('2023-01-02'));
    assert.deepEqual(tips.habitFindings(few), []);
    assert.ok((await drawnText(tips.tipPercentChart(few))).includes('Tips as a share of the bill'));
  });
});
