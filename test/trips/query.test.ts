import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Workspace } from '#lib/lake/workspace.js';
import { query } from '#lib/workbench.js';
import { GOLD_TABLES, QUERY_TABLES } from '#lib/chapters/tables.js';
import { assertRefused, taxilab, taxilabJson } from '../support/cli.js';
import { silverWorkspace } from '../support/silver.js';

describe('query', () => {
  let workspace: Workspace;
  before(async () => {
    const trips = Array.from({ length: 60 }, (_, at) => ({ fare: 10 + at, distance_miles: 1 + at / 4 }));
    workspace = await silverWorkspace(trips);
  });
  after(() => workspace.close());

  it('builds a gold table only when the query names it', async () => {
    const file = join(workspace.dir, 'data', 'gold', 'trips_by_hour.parquet');
    await query(workspace, "SELECT 'trips_by_hour' -- trips_by_hour");
    assert.equal(existsSync(file), false);
    assert.deepEqual(await query(workspace, 'SELECT sum(trips) AS trips FROM Trips_By_Hour'), [{ trips: 60 }]);
    assert.equal(existsSync(file), true);
  });

  it('reaches every table that it lists, each under a name of its own', async () => {
    assert.equal(new Set(QUERY_TABLES.map(({ name }) => name)).size, QUERY_TABLES.length);
    for (const { name } of GOLD_TABLES) assert.notEqual((await query(workspace, `DESCRIBE ${name}`)).length, 0, name);
    assert.deepEqual(await query(workspace, 'SELECT count(persona) AS trips FROM personas'), [{ trips: 60 }]);
  });

  it('prints rows as JSON or as a table', async () => {
    const args = ['query', 'SELECT service, max(fare) AS top FROM silver GROUP BY ALL', '--out', workspace.dir];
    assert.deepEqual(await taxilabJson(args), [{ service: 'yellow', top: 69 }]);
    assert.equal((await taxilab(args)).stdout, 'service  top\n───────  ───\nyellow    69\n1 row.\n');
  });

  it('refuses bad SQL with its cause', async () => {
    assertRefused(await taxilab(['query', 'SELECT fair FROM silver', '--out', workspace.dir]), /"fair" not found/);
    assertRefused(await taxilab(['query', '--out', workspace.dir]), /give the SQL/);
    await assert.rejects(query(workspace, ' -- nothing'), /The query is empty/);
  });
});
