import assert from 'node:assert/strict';
import { dayOf } from '#lib/core/days.js';
import { ZONE_COUNT } from '#lib/models/features/routes.js';
import { learnCharges } from '#lib/models/quote/learn-charges.js';
import { likelyToEnter, tollsOn } from '#lib/models/quote/route-charges.js';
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

  it('hold the toll of the day where nearly all pay it, with room to rise, and none to all of it elsewhere', async () => {
    const paying = (first: string, count: number, toll: number) =>
      toyTrips(count, first, 20).map((trip, at) => ({
        ...trip,
        PULocationID: 41,
        DOLocationID: at % 2 ? 132 : 7,
        tolls_amount: at % 4 === 0 || at % 50 === 1 ? 0 : toll,
      }));
    const data = writeTrips([...paying('2023-03-01', 600, 6.55), ...paying('2023-04-01', 300, 6.94)]);
    const charges = await withWorkspace({ data }, (workspace) => learnCharges(workspace, 'true'));
    const on = (to: number, day: string) => tollsOn(charges, routeOf(41, to), dayOf(day), dayOf('2023-04-20'));
    assert.deepEqual(on(132, '2023-03-10'), { mean: 6.55, least: 6.55, most: 6.55, isAverage: false });
    assert.deepEqual(on(132, '2023-04-10'), { mean: 6.94, least: 6.94, most: 6.94, isAverage: false });
    assert.deepEqual(on(132, '2024-04-10'), { mean: 6.94, least: 6.94, most: 6.94 * 1.08, isAverage: false });
    assert.deepEqual(on(7, '2023-04-10'), { mean: 3.5, least: 0, most: 6.94, isAverage: true });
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
