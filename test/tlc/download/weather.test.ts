import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { download, type Download } from '#lib/tlc/download/download.js';
import { taxilabJson } from '../../support/cli.js';
import { scratchFolder } from '../../support/paths.js';
import { parquetLike, startMirror } from './mirror.js';

const DAILY = '/tlc/data/global-historical-climatology-network-daily/access/USW00094728.csv';
const HOURLY =
  '/tlc/oa/global-historical-climatology-network/hourly/access/by-year/2023/parquet/GHCNh_USW00094728_2023.parquet';
const record = (date: string) => Buffer.from(`"STATION","DATE","PRCP"\n"USW00094728","${date}","   25"\n`);

describe('download weather', () => {
  let mirror: Awaited<ReturnType<typeof startMirror>>;
  const weather = (dir: string, ...periods: string[]) =>
    download({ service: 'weather', periods, dir, baseUrl: mirror.baseUrl, retries: 0 });
  const outcomes = ({ files }: Download) => files.map(({ path, status }) => `${basename(path)} ${status}`);

  beforeEach(async () => {
    mirror = await startMirror();
    mirror.files.set(DAILY, record('2023-01-01')).set(HOURLY, parquetLike('w'));
  });
  afterEach(() => {
    mirror.close();
  });

  it('saves the daily record and each year’s hours, and then only what has changed', async () => {
    const dir = scratchFolder();
    const saved = await taxilabJson<Download>([
      'download',
      'weather',
      '2023',
      '--save',
      dir,
      '--base-url',
      mirror.baseUrl,
    ]);
    assert.deepEqual(outcomes(saved), ['USW00094728.csv downloaded', 'GHCNh_USW00094728_2023.parquet downloaded']);
    mirror.files.set(DAILY, record('2023-01-02'));
    assert.deepEqual(outcomes(await weather(dir, '2023-11..2024-02')), [
      'USW00094728.csv downloaded',
      'GHCNh_USW00094728_2023.parquet current',
      'GHCNh_USW00094728_2024.parquet unpublished',
    ]);
    assert.deepEqual(readFileSync(saved.files[0].path), record('2023-01-02'));
  });

  it('takes no monthly summary for the daily record, from the server or at hand', async () => {
    const dir = scratchFolder();
    mirror.files.set(DAILY, record('2023-01'));
    await assert.rejects(weather(dir, '2023'), /is not NOAA's daily record/);
    assert.ok(!existsSync(join(dir, 'USW00094728.csv')));
    writeFileSync(join(dir, 'USW00094728.csv'), record('2023-01'));
    await assert.rejects(weather(dir, '2023'), /is in the way/);
  });

  it('refuses a period with no trips, and a host with no weather', async () => {
    await assert.rejects(weather(scratchFolder(), '1999'), /no weather records for 1999/);
    mirror.files.clear();
    await assert.rejects(weather(scratchFolder(), '2023'), /has none of NOAA's weather files/);
  });
});
