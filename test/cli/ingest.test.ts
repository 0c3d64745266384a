import assert from 'node:assert/strict';
import type { Intake } from '#lib/lake/intake.js';
import { csvOf, saveFile, trip, trips } from '../lake/fixtures.js';
import { assertRefused, taxilab, taxilabJson } from '../support/cli.js';
import { scratchFolder } from '../support/paths.js';

describe('taxilab ingest', () => {
  it('accounts for every row, as JSON and for a person', async () => {
    const [out, data] = [scratchFolder(), saveFile(csvOf([...trips(3), trip(0), trip(9, { passenger_count: 6 })]))];
    const flags = ['--study-bounds', '--rule', 'duplicate=off', '--rule', 'too-fast=150', '--memory', '1GB'];
    const { read, kept, rejected } = await taxilabJson<Intake>(['ingest', '--out', out, '--data', data, ...flags]);
    assert.deepEqual({ read, kept, rejected }, { read: 5, kept: 4, rejected: { too_many_passengers: 1 } });
    const { stdout } = await taxilab(['ingest', '--out', out]);
    assert.match(
      stdout,
      /Read 5 rows from 1 file\.\nKept 4 \(80\.0%\).*\nRejected 1:\n {2}1 {2}More passengers than 5/,
    );
  });

  it('refuses bad settings', async () => {
    const run = (...flags: string[]) => taxilab(['ingest', '--out', scratchFolder(), ...flags]);
    assertRefused(await run('--rule', 'tidy=on'), /no cleaning rule "tidy"/);
    assertRefused(await run('--memory', '12kB'), /256MiB or more/);
  });
});
