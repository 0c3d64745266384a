import assert from 'node:assert/strict';
import { ZONE_COUNT } from '#lib/models/features/routes.js';
import { learnCharges } from '#lib/models/quote/learn-charges.js';
import { likelyToEnter } from '#lib/models/quote/route-charges.js';
import { assertClose } from '../support/assert.js';
import { toyTrips, withWorkspace, writeTrips } from '../support/models.js';

const routeOf = (from: number, to: number) => from * ZONE_COUNT + to;

describe("a route's charges", () => {
  it('are counted from its trips, and from those that went the other way', async () => {
    // Of Harlem's trips, half of those to Astoria pay a toll, and those to Williamsburg pass below 96th Street.
    const trips = toyTrips(600, '2023-03-01', 20).map((trip, at) => ({
      ...trip,
      PULocationID: 41,
      DOLocationID: [7, 256, 42][at % 3],
      tolls_amount: at % 6 === 0 ? 7 : 0,
      congestion_surcharge: at % 3 === 1 ? 2.5 : 0,
    }));
    const { tolls, usualToll, paid } = await withWorkspace({ data: writeTrips(trips) }, (workspace) =>
      learnCharges(workspace, 'true'),
    );
    assert.equal(usualToll, 7);
    assertClose(tolls[routeOf(41, 7)], 3.5, 0.25);
    assertClose(tolls[routeOf(7, 41)], 3.5, 0.25);
    assert.deepEqual([tolls[routeOf(41, 256)], tolls[routeOf(41, 42)]], [0, 0]);
    assert.deepEqual(paid.yellow, { congestion_surcharge: { [routeOf(41, 256)]: true }, cbd_congestion_fee: {} });
  });

  it("include a fee that the trips never paid, where a free bridge lands in the fee's area", () => {
    const zones = [7, 256].map((id) => ({ id, name: '', borough: id === 7 ? 'Queens' : 'Brooklyn' }));
    const tolls = new Array<number>(ZONE_COUNT ** 2).fill(0).with(routeOf(41, 7), 6);
    const likely = likelyToEnter(zones, { tolls, usualToll: 7 });
    assert.deepEqual(
      [256, 7, 42].map((to) => likely('cbd_congestion_fee', 'green', routeOf(41, to))),
      [true, false, false],
    );
  });
});
