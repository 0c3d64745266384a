import assert from 'node:assert/strict';
import { describeTrips, overviewOf } from '#lib/report/overview.js';
import { headlinesOf, servicesTable } from '#lib/report/headlines.js';
import { silverWorkspace } from '../support/silver.js';

const tripsOn = (day: string, length: number, service: 'green' | 'yellow', fare: number) =>
  Array.from({ length }, () => ({ pickup_at: `${day} 08:00:00`, service, fare }));

describe('the overview of the trips', () => {
  it("gives each service its own period and means, without the strays over a file's edge", async () => {
    const workspace = await silverWorkspace([
      ...tripsOn('2022-12-31', 1, 'green', 10),
      ...tripsOn('2023-01-01', 60, 'green', 10),
      ...tripsOn('2023-01-31', 60, 'green', 10),
      ...tripsOn('2024-02-29', 1, 'yellow', 70),
    ]);
    const overview = await overviewOf(workspace).finally(() => workspace.close());
    assert.equal(describeTrips(overview), '122 yellow taxi and green taxi trips, 1 January 2023 to 29 February 2024');
    assert.deepEqual(
      servicesTable(overview)?.rows.map((row) => row.slice(0, 4)),
      [
        ['Yellow', '29 February 2024', '1', '$70.00'],
        ['Green', '1 January to 31 January 2023', '121', '$10.00'],
      ],
    );
    assert.deepEqual(
      headlinesOf(overview, () => ({})),
      [{ value: '122', label: 'trips kept, 100.0% of 122 read' }],
    );
  });
});
