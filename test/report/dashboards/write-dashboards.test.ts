import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeDashboards } from '#lib/report/dashboards/write-dashboards.js';
import { ROOT, scratchFolder } from '../../support/paths.js';
import { silverWorkspace } from '../../support/silver.js';

const AWKWARD = '=</script><b>"Bronx';

describe('writeDashboards', () => {
  const report = scratchFolder();
  const steps = new Set<string>();
  let tableau: string;
  const csv = (name: string) =>
    readFileSync(join(tableau, `${name}.csv`), 'utf8')
      .trimEnd()
      .split('\r\n');
  const page = (name: string) => readFileSync(join(report, 'dashboards', `${name}.html`), 'utf8');

  before(async () => {
    const trips = [
      { fare: 10, distance_miles: 1, pickup_borough: 'Queens', passengers: 1 },
      { fare: 150, distance_miles: null, pickup_borough: 'Queens', passengers: 1 },
      { fare: 5, distance_miles: 0, pickup_borough: 'Queens' },
      { fare: 30, pickup_borough: AWKWARD, service: 'fhvhv', pickup_at: '2023-01-08 23:30:00' },
    ];
    const workspace = await silverWorkspace(trips, {
      rules: { distance_not_positive: true },
      onProgress: ({ message }) => steps.add(message),
    });
    steps.clear();
    tableau = join(workspace.dir, 'results', 'tableau');
    await writeDashboards(workspace, report).finally(() => workspace.close());
  });

  it('writes sums and counts from which any mean follows', () => {
    assert.deepEqual(csv('temporal-demand_hours').slice(1), [
      `For-hire (FHVHV),"'=</script><b>""Bronx",2023,2023-01,Sunday,23,1,1,30,1,2`,
      'Yellow,Queens,2023,2023-01,Monday,12,3,2,160,1,1',
    ]);
  });

  it('accounts for every row', () => {
    assert.deepEqual(csv('data-quality_rows').slice(1), [
      'For-hire (FHVHV),2023,2023-01,1,1,0',
      'Yellow,2023,2023-01,3,2,1',
    ]);
    assert.deepEqual(csv('data-quality_rejected').slice(1), [
      'Yellow,2023,2023-01,A distance of zero or less,distance_not_positive,1',
    ]);
    assert.ok(csv('data-quality_missing').includes('Yellow,2023,2023-01,passengers,3,1'));
    assert.deepEqual(
      csv('data-quality_distributions').filter((line) => /^Yellow.*fare/.test(line)),
      ['Yellow,2023,2023-01,fare,7,10.5,1', 'Yellow,2023,2023-01,fare,140,,1'],
    );
  });

  it('lets no text of the data end the page’s script', () => {
    assert.ok(!page('temporal-demand').includes('</script><b>'));
    assert.ok(page('temporal-demand').includes('\\u003c/script>\\u003cb>'));
  });

  it('fits and times nothing, and says what is lacking', () => {
    assert.deepEqual([...steps], ['Writing the dashboards']);
    assert.match(page('model-performance'), /No model has been trained/);
    assert.match(page('scalability'), /has not been timed/);
    assert.doesNotMatch(page('scalability'), /Synthetic data/);
  });

  it('writes the files and columns that docs/dashboards.md lists', () => {
    const rows = readFileSync(join(ROOT, 'docs', 'dashboards.md'), 'utf8').matchAll(/^\| `(.+)\.csv` \| `(.+?)`/gm);
    const documented = [...rows].map(([, name, columns]) => `${name}: ${columns}`);
    const written = readdirSync(tableau).map((file) => file.replace('.csv', ''));
    assert.deepEqual(documented.sort(), written.map((name) => `${name}: ${csv(name)[0]}`).sort());
  });
});
