import assert from 'node:assert/strict';
import * as clustering from '#lib/chapters/clustering.js';
import { plainText } from '#lib/core/markdown.js';
import { seededRandom } from '#lib/core/random.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { definePersonas } from '#lib/models/personas/view.js';
import { stepsFrom } from '#lib/trips/trips.js';
import { query } from '#lib/workbench.js';
import { THREE_KINDS } from '../../models/personas/fixtures.js';
import { silverWorkspace, type Trip } from '../../support/silver.js';

/** One even streak of trips from 1 to 21 miles, none of which leaves its zone. Each is green, as `THREE_KINDS` are not. */
function streak(): Trip[] {
  const random = seededRandom(3);
  return Array.from({ length: 1200 }, () => {
    const miles = 1 + 20 * random();
    const [fare, minutes] = [3 + 3 * miles + random(), 4 * miles + random()];
    return {
      service: 'green',
      distance_miles: miles,
      fare,
      duration_min: minutes,
      pickup_zone_id: 7,
      dropoff_zone_id: 7,
    };
  });
}

describe("the clustering chapter's claims", () => {
  let workspace: Workspace;
  const of = (where: string) => stepsFrom(workspace).where(where);
  const gapsOf = async (where: string, k: number) =>
    plainText(clustering.gapsAnswer(await clustering.findGaps(of(where), { k })));

  before(async () => {
    workspace = await silverWorkspace([...THREE_KINDS, ...streak()]);
  });

  after(() => workspace.close());

  it('name no place for long trips that go nowhere', async () => {
    const profiles = await clustering.profilePersonas(of("service = 'green'"));
    for (const { name, airportShare, usualMiles, centroid } of profiles) {
      assert.equal(airportShare, 0);
      assert.doesNotMatch(name, /airport|borough|town|city/i);
      // A quarter of the streak is 5 miles long, and eight tenths of that is 4.
      assert.ok(
        usualMiles?.every((miles) => Math.abs(Math.abs(miles - centroid.distance) - 2) < 0.5),
        name,
      );
    }
  });

  it('tell bands of one cloud from separate groups, and from too few trips to say', async () => {
    assert.match(await gapsOf("service = 'green'", 4), /are bands of one cloud.* gives (99|100)% of trips/s);
    assert.match(await gapsOf("service = 'yellow'", 3), /are separate groups/);
    assert.match(await gapsOf("service = 'green' AND trip_hash % 60 = 0", 3), /^There are too few trips to tell/);
    assert.match(
      await gapsOf("service = 'green' AND distance_miles NOT BETWEEN 11 AND 17", 3),
      /partly bands.*no clear gap between the .* Trips thin out between the .* and the very long ride/s,
    );
  });

  it('hand the chosen k to later chapters and to SQL, for these trips', async () => {
    const kinds = async () => (await query(workspace, 'SELECT DISTINCT persona FROM personas')).length;
    assert.equal(await kinds(), 4);
    const labelled = await clustering.choosePersonas(workspace, { k: 5 });
    const counts = 'SELECT persona, count(*) AS n FROM $ GROUP BY 1 ORDER BY 1';
    assert.deepEqual(
      await query(labelled, counts.replace('$', 'trips')),
      await query(workspace, counts.replace('$', 'personas')),
    );
    assert.equal(await kinds(), 5);

    const [yellow, green] = await Promise.all(['yellow', 'green'].map((name) => of(`service = '${name}'`).resolve()));
    await clustering.choosePersonas(yellow, { k: 2 });
    const models = [await definePersonas(yellow), await definePersonas(green)];
    assert.deepEqual([...models.map(({ personas }) => personas.length), await kinds()], [2, 5, 5]);

    // As the released notebook does with its k, and then with the best one.
    await clustering.mapPersonas(workspace, { k: 3 });
    await clustering.profilePersonas(workspace, { k: 2 });
    assert.equal(await kinds(), 3);
  });

  it('find the persona that earns above its share, unless it is a handful of trips', async () => {
    const offered = async (rows: string) => {
      const fares = await of('true').sql(`SELECT * FROM (VALUES ${rows}) AS fares(persona, trips, mean_fare)`);
      return clustering.fareFinding(fares, 'fig-fares');
    };
    const found = await offered("('Night', 800, 10), ('Airport run', 200, 60), ('Odd', 2, 500)");
    // 12,000 of 21,000 dollars, and 9,000 over the other 802 trips.
    assert.equal(found.offer.headline, 'The airport run is 20% of trips but 57% of fares');
    assert.match(plainText(found), /Of 3 kinds.*\$60\.00, against\s\$11\.22 /s);
    assert.equal((await offered("('Night', 800, 10), ('Day', 700, 11), ('Odd', 2, 500)")).offer.interest, 0);
  });

  it('refuse to score clusters in other units than they were fitted in', async () => {
    const fits = [await clustering.clusterTrips(workspace, { k: 2, standardise: false })];
    await assert.rejects(clustering.scoreClusters(workspace, fits), /other units/);
    assert.equal((await clustering.scoreClusters(workspace, fits, { standardise: false })).best, 2);
  });
});
