import assert from 'node:assert/strict';
import { GOLD_TABLES } from '#lib/chapters/tables.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { stepsFrom } from '#lib/trips/trips.js';
import { assertAlike } from '../support/assert.js';
import { withWorkspace } from '../support/models.js';
import { smallSample } from '../support/small-sample.js';

async function rowsOfAll(workspace: Workspace) {
  const rows = [];
  for (const table of GOLD_TABLES) {
    await workspace.gold(table);
    rows.push(await workspace.query(`SELECT * FROM ${table.name} ORDER BY ALL`));
  }
  return rows;
}

describe('the gold tables', () => {
  it('take no column of one’s own for one that they work out', async () => {
    await withWorkspace({ data: await smallSample() }, async (whole) => {
      const expected = await rowsOfAll(whole);
      assert.ok(expected.flat().length > 1000);
      const own = stepsFrom(whole).derive({ bill: '1', paid: '1', is_recorded: 'false', is_work: 'false' });
      assertAlike(await rowsOfAll(await own.resolve()), expected, 1e-6);
    });
  });
});
