import assert from 'node:assert/strict';
import { countRemoved, removedAnswer, removedChart, rulesTable, tripsByHour } from '#lib/chapters/eda.js';
import { temporalDemandContents } from '#lib/chapters/eda/dashboard/sheets.js';
import { offerOf } from '#lib/core/finding.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { stepsFrom } from '#lib/trips/trips.js';
import { drawnText } from '../../support/charts.js';
import { silverWorkspace, type Trip } from '../../support/silver.js';

/** Over 20 days, all at noon. */
function borough(name: string, rows: number, faultOf: (at: number, day: number) => Trip | false): Trip[] {
  return Array.from({ length: rows }, (_, at) => {
    const day = at % 20;
    return { pickup_borough: name, pickup_at: `2023-01-${10 + day} 12:00:00`, vendor: 2, ...faultOf(at, day) };
  });
}

const PAID = { distance_miles: 0, fare: 99, vendor: 1 };
const CANCELLED = { distance_miles: 0, duration_min: 1 };

describe('who cleaning removes', () => {
  let workspace: Workspace;
  before(async () => {
    const trips = [
      ...borough('Manhattan', 400, (at) => at < 8 && CANCELLED),
      ...borough('Bronx', 200, (at) => (at < 40 ? PAID : at < 60 && CANCELLED)),
      // Queens loses 5%, all on one day. The last two lose everything, but one is tiny and the other no place.
      ...borough('Queens', 200, (_, day) => day === 19 && CANCELLED),
      ...borough('Staten Island', 3, () => CANCELLED),
      ...borough('Unknown', 200, () => CANCELLED),
    ];
    workspace = await silverWorkspace(trips, { rules: { distance_not_positive: true } });
  });
  after(() => workspace.close());

  it('names the borough that loses most, the reason, the vendor and the paid trips', async () => {
    const removed = await countRemoved(workspace);
    const answer = removedAnswer(removed);
    assert.equal(offerOf(answer)?.headline, 'Cleaning removes 30.0% of pickups in the Bronx, and 2.0% in Manhattan');
    assert.match(answer.text, /281 rows.*distance of zero.*Creative Mobile, wrote 67%.*only 20%.*40 paid trips/);
    assert.deepEqual(rulesTable(workspace.intake, removed).rows.at(-1), ['All rejected', '', '281', '28.02%', '40']);
    const chart = removedChart(removed);
    assert.ok(chart);
    assert.ok((await drawnText(chart)).includes('30.0%, with 40 paid trips'));
  });

  it('offers no finding on a gap that one day makes', async () => {
    const answer = removedAnswer(await countRemoved(stepsFrom(workspace).where("pickup_borough <> 'Bronx'")));
    assert.match(answer.text, /no clear difference between 5\.0% in Queens and 2\.0% in Manhattan/);
    assert.equal(offerOf(answer), undefined);
  });

  it('counts the paid trips as demand, and keeps them out of the means', async () => {
    const [{ trips, kept, meanFare, meanMiles }] = await tripsByHour(workspace);
    assert.deepEqual([trips, kept, meanFare, meanMiles], [722 + 40, 722, 10, 2]);
    const bronx = (await temporalDemandContents(workspace)).sheets.hours.filter((row) => row.borough === 'Bronx');
    const sums = (['trips', 'fare_trips', 'fare_sum'] as const).map((name) =>
      bronx.reduce((sum, row) => sum + Number(row[name]), 0),
    );
    assert.deepEqual(sums, [180, 140, 1400]);
  });
});
