// Calls the main entry as a program without types may.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import * as library from '#lib/index.js';
import { WORKSPACE_OPTIONS } from '#lib/lake/options.js';
import { csvOf, saveFile, trips } from '../lake/fixtures.js';
import { scratchFolder } from '../support/paths.js';

const call = (name: string, options: unknown) =>
  (library as unknown as Record<string, (options: unknown) => Promise<unknown>>)[name](options);

describe('the options of taxilab’s functions', () => {
  it('are refused by name before anything is done', async () => {
    const dir = scratchFolder();
    const workspace = { out: join(dir, 'out') };
    // No request could go to such an address.
    const months = { service: 'green', periods: ['2023'], dir, baseUrl: 'none' };
    const cases: [string, unknown, RegExp][] = [
      ['download', 'green', /download takes an object/],
      ['download', { ...months, periods: 2023 }, /periods can't be 2023/],
      ['download', { ...months, service: undefined }, /download needs service/],
      ['download', { ...months, retires: 1 }, /Did you mean retries/],
      ['writeSample', { rows: 5 }, /writeSample needs dir/],
      ['writeSample', { dir, rows: '5' }, /rows can't be '5'/],
      ['writeSample', { dir, rows: 5, service: 'green' }, /Did you mean services/],
      ['ingest', 'trips', /ingest takes an object/],
      ['ingest', { ...workspace, data: [1] }, /data can't be \[ 1 \]/],
      ['ingest', { ...workspace, where: 'fare > 0' }, /no option "where"/],
      ['ingest', { ...workspace, signal: new AbortController() }, /signal can't be/],
      ['openWorkspace', { ...workspace, memory: 1 }, /Did you mean memoryBytes/],
      ['openWorkspace', { ...workspace, wher: 'true' }, /Did you mean where/],
      ['openWorkspace', { ...workspace, engine: 'Spark' }, /Give duckdb or spark/],
      ['writeReport', { ...workspace, only: 1 }, /only can't be 1/],
      ['writeReport', { ...workspace, render: 'embedded' }, /Did you mean renderer/],
      ['openLab', { ...workspace, port: '8888' }, /port can't be '8888'/],
      ['registerKernel', { prefix: dir, user: true }, /no option "user"/],
    ];
    for (const [name, options, message] of cases) {
      await assert.rejects(call(name, options), { name: 'InputError', message }, `${name}: ${message}`);
    }
    assert.deepEqual(readdirSync(dir), []);
  });

  it('may be null, and may be shared with the steps that follow', async () => {
    const nulls = Object.fromEntries(WORKSPACE_OPTIONS.map((name) => [name, null]));
    const shared = { target: 'fare', only: ['01'], threads: 1 };
    const intake = await call('ingest', { ...nulls, ...shared, out: scratchFolder(), data: saveFile(csvOf(trips(3))) });
    assert.equal((intake as library.Intake).kept, 3);
  });
});
