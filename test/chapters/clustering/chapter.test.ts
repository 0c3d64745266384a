import assert from 'node:assert/strict';
import * as clustering from '#lib/chapters/clustering.js';
import type { Markdown } from '#lib/core/markdown.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { THREE_KINDS } from '../../models/personas/fixtures.js';
import { drawnText } from '../../support/charts.js';
import { silverWorkspace } from '../../support/silver.js';

const words = (markdown?: Markdown) => markdown?.text.replace(/\s+/g, ' ').replace(/[\\*]/g, '') ?? '';

describe('the clustering chapter', () => {
  let trips: Workspace;

  before(async () => {
    trips = await silverWorkspace(THREE_KINDS.map((trip, at) => ({ ...trip, service: at < 50 ? 'green' : 'yellow' })));
  });

  after(() => trips.close());

  it('says which trips were clustered, and which k won', async () => {
    const search = await clustering.searchPersonas(trips, { k: [2, 3, 4] });
    assert.match(words(clustering.clusteredTrips(search)), /1 trip \(0\.50%\)\. .* the other 200 trips, standardised/);
    assert.match(words(clustering.searchAnswer(search, 4)), /into 3 groups.* The 4 personas score/);
    assert.doesNotMatch(words(clustering.searchAnswer(search, 3)), /personas score/);
  });

  it('names a score that prefers another k', async () => {
    const search = await clustering.searchPersonas(trips, { k: [2, 3] });
    search.grid[0].daviesBouldin = 0;
    assert.match(
      words(clustering.searchNote(search)),
      /Calinski-Harabasz prefer k = 3; Davies-Bouldin prefers k = 2\.$/,
    );
  });

  it('describes the personas, and sets the services side by side', async () => {
    const personas = await clustering.profilePersonas(trips, { k: 3 });
    const run = ['Very long ride', '19.9%', '48.5%', '18.0', '$70.00', '50.0', '17.8–18.2', '100%'];
    assert.deepEqual(clustering.profileTable(personas).rows[2], run);
    assert.match(words(clustering.personaAnswer(personas)), /short hop: 50% of trips .* 48\.5% of fares\.$/);
    assert.match(words(clustering.servicesNote(personas)), /^Yellow and Green trips are clustered together/);
    // All the green trips are hops, and 51 of the 151 yellow ones.
    assert.deepEqual(personas[0].serviceShares, [
      { service: 'yellow', share: 51 / 151 },
      { service: 'green', share: 1 },
    ]);
    const map = await drawnText(clustering.personaMapChart(await clustering.mapPersonas(trips, { k: 3 })));
    for (const { name } of personas) assert.ok(map.includes(name), name);
  });

  it('names the method that scores best', async () => {
    const comparison = await clustering.compareMethods(trips, { k: 3 });
    comparison.methods[2].squaredSilhouette = 1;
    assert.match(words(clustering.methodAnswer(comparison)), /the Gaussian mixture separates the trips best/);
    assert.match(clustering.mixtureTable(comparison).rows[2][3], /^\$70\.00 ± \$0\.\d\d$/);
  });

  it('calls the personas stable only if none moves far', async () => {
    const stability = await clustering.personaStability(trips, { k: 3 });
    assert.match(words(clustering.stabilityAnswer(stability)), /^The personas are stable/);
    stability.personas[1].largestShift = Number(stability.personas[1].gap) / 2;
    assert.match(words(clustering.stabilityAnswer(stability)), /not all stable.* long ride, moves by up to 50\.0% /);
  });

  it('says which tensor back end ran', async () => {
    const check = await clustering.clusterWithTensors(trips, { k: 3, backend: 'wasm' });
    assert.match(words(clustering.tensorNote(check)), /WebAssembly back end\. On 200 trips, .* the same sizes\.$/);
    const { name, tensor } = check.clusters[1];
    assert.deepEqual([name, tensor.trips, tensor.centroid.fare.toFixed(2)], ['Long ride', 60, '36.00']);
  });
});
