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

  it('makes up no period, fare or distance where the trips have none', () => {
    const bare = { trips: 6, first: null, last: null, meanFare: null, meanMiles: null };
    const [yellow, green] = [{ service: 'yellow', ...bare } as const, { service: 'green', ...bare } as const];
    const one = { synthetic: false, read: 6, kept: 6, services: [yellow] };
    assert.equal(describeTrips(one), '6 yellow taxi trips');
    assert.equal(headlinesOf(one, () => ({})).length, 1);
    assert.deepEqual(servicesTable({ ...one, services: [yellow, green] })?.rows, [
      ['Yellow', '6'],
      ['Green', '6'],
    ]);
    const some = { ...one, services: [yellow, { ...green, first: '2023-01-02', last: '2023-01-02' }] };
    assert.match(describeTrips(some), /trips, 2 January 2023 \(some undated\)$/);
    assert.deepEqual(servicesTable(some)?.rows[0], ['Yellow', 'Not recorded', '6']);
  });

  it('finds the period among the dated trips, however many have no time', async () => {
    const undated = (service: 'green' | 'yellow') => Array.from({ length: 100 }, () => ({ pickup_at: null, service }));
    const workspace = await silverWorkspace([
      ...undated('green'),
      ...undated('yellow'),
      ...tripsOn('2023-01-05', 1, 'green', 9),
    ]);
    const { services } = await overviewOf(workspace).finally(() => workspace.close());
    assert.deepEqual(
      services.map(({ trips, first }) => [trips, first]),
      [
        [100, null],
        [101, '2023-01-05'],
      ],
    );
  });

  it('gives the typical miss, and the RMSE only of a notebook that records nothing else', () => {
    const overview = { synthetic: false, read: 1, kept: 1, services: [] };
    const tiles = headlinesOf(overview, () => ({ fareMae: 0.92, fareRmse: 3.03, preTripRmse: 6.53 })).slice(1);
    assert.match(
      tiles.map(({ value, label }) => `${value} ${label}`).join('|'),
      /^\$0\.92 typical miss[^|]*\|\$6\.53 error \(RMSE\)/,
    );
  });
});
