import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { download } from '#lib/tlc/download/download.js';
import type { Download, DownloadOptions } from '#lib/tlc/download/download.js';
import { monthsOf } from '#lib/tlc/download/months.js';
import { partialPath } from '#lib/tlc/download/receipts.js';
import { assertRefused, CLI, taxilab, taxilabJson } from '../../support/cli.js';
import { scratchFolder } from '../../support/paths.js';
import { etagOf, parquetLike, startMirror } from './mirror.js';
import type { Fault } from './mirror.js';

const JANUARY = parquetLike('a');

const answer =
  (status: number, body: string | Buffer = '', headers = {}): Fault =>
  (response) =>
    response.writeHead(status, headers).end(body);

/** Sends the first 1,000 bytes, and then nothing. */
const stall: Fault = (response, content) => {
  response.writeHead(200, { etag: etagOf(content), 'content-length': content.length }).write(content.subarray(0, 1000));
};

describe('monthsOf', () => {
  const today = new Date('2024-03-15');

  it('expands years, months and ranges, within the life of the service', () => {
    assert.deepEqual(monthsOf('yellow', ['2023-01', '2022-11..2023-2'], today), [
      '2022-11',
      '2022-12',
      '2023-01',
      '2023-02',
    ]);
    assert.equal(monthsOf('yellow', ['2015-2022'], today).length, 96);
    assert.equal(monthsOf('fhvhv', ['2019'], today)[0], '2019-02');
    assert.deepEqual(monthsOf('green', ['2024'], today), ['2024-01', '2024-02', '2024-03']);
  });

  it('refuses any other period', () => {
    for (const period of ['2023-13', '23', '2023-01-05', 'May'])
      assert.throws(() => monthsOf('green', [period]), /is not a year/);
    assert.throws(() => monthsOf('green', ['2023..2021']), /ends before it starts/);
    assert.throws(() => monthsOf('green', ['2010'], today), /from 2013-08 to 2024-03/);
  });
});

describe('download', () => {
  let mirror: Awaited<ReturnType<typeof startMirror>>;
  let dir: string;
  let path: string;
  let warnings: string[];

  beforeEach(async () => {
    mirror = await startMirror();
    mirror.publish('2023-01', JANUARY);
    dir = join(scratchFolder(), "my 'trips'");
    path = join(dir, 'green_tripdata_2023-01.parquet');
    warnings = [];
  });
  afterEach(() => {
    mirror.close();
  });

  const run = (options: Partial<DownloadOptions> = {}) =>
    download({
      service: 'green',
      periods: ['2023-01'],
      dir,
      waitSeconds: 0.001,
      onProgress: (event) => event.kind === 'warning' && warnings.push(event.message),
      ...options,
      baseUrl: options.baseUrl ?? mirror.baseUrl,
    });
  const statuses = ({ files, zoneFiles }: Download) => [...files, ...zoneFiles].map((file) => file.status);
  const command = (...args: string[]) => ['download', ...args, '--save', dir, '--base-url', mirror.baseUrl];

  it('saves the months and the zone files, and asks once for an unpublished month', async () => {
    const result = await taxilabJson<Download>(command('green', '2023-01..2023-02'));
    assert.deepEqual(statuses(result), ['downloaded', 'unpublished', 'downloaded', 'downloaded']);
    assert.deepEqual(readFileSync(path), JANUARY);
    assert.deepEqual(readdirSync(dir).sort(), [
      '.taxilab-download',
      'green_tripdata_2023-01.parquet',
      'taxi_zone_lookup.csv',
      'taxi_zones.zip',
    ]);
    assert.equal(mirror.requests.length, 4);
  });

  it('fetches again only what was republished', async () => {
    await run();
    assert.deepEqual(statuses(await run()), ['current', 'current', 'current']);
    mirror.publish('2023-01', parquetLike('b'));
    assert.deepEqual(statuses(await run()), ['downloaded', 'current', 'current']);
    assert.deepEqual(readFileSync(path), parquetLike('b'));
  });

  it('backs off when throttled, for as long as the server asks', async () => {
    mirror.faults.push(
      answer(403, '<html>Request blocked</html>'),
      answer(503),
      answer(429, '', { 'retry-after': '0' }),
    );
    assert.equal(statuses(await run())[0], 'downloaded');
    assert.deepEqual(
      warnings.map((warning) => warning.replace(/.*server /, '')),
      [
        'is throttling requests (HTTP 403). Trying again in 1 s.',
        'is down (HTTP 503). Trying again in 1 s.',
        'is throttling requests (HTTP 429). Trying again in 0 s.',
      ],
    );
  });

  it('outlasts a block of 1,800 first waits, an hour by default, unless the retries are named', async () => {
    const block = (requests: number) => Array.from({ length: requests }, () => answer(403, '<html>Blocked</html>'));
    // The waits are 1, 2, … 128 and then 150 each, which pass 1,800 with the nineteenth.
    mirror.faults.push(...block(20));
    await assert.rejects(run({ waitSeconds: 0.0001 }), /in 20 attempts: the server is throttling/);
    mirror.faults.push(...block(3));
    await assert.rejects(run({ retries: 2 }), /in 3 attempts/);
    mirror.faults.push(...block(19));
    assert.equal(statuses(await run({ waitSeconds: 0.0001 }))[0], 'downloaded');
  });

  it('keeps nothing of an error page or a cut-off file, and the old copy stays', async () => {
    await run();
    mirror.faults.push(answer(200, '<html>Sorry, try later</html>'), answer(200, JANUARY.subarray(0, 500)));
    await assert.rejects(run({ retries: 1 }), /in 2 attempts: what the server sent is cut off/);
    assert.match(warnings[0], /is not Parquet/);
    assert.deepEqual(readFileSync(path), JANUARY);
    assert.ok(!existsSync(partialPath(path)));
  });

  it('resumes after a broken connection', async () => {
    let open: ServerResponse | undefined;
    mirror.faults.push((response, content) => {
      stall((open = response), content);
    });
    await run({ onProgress: (event) => event.kind === 'step' && event.done === 1000 && open?.destroy() });
    assert.equal(mirror.requests[1].headers.range, 'bytes=1000-');
    assert.deepEqual(readFileSync(path), JANUARY);
  });

  it('gives up on a silent server, and starts afresh if the file has changed since', async () => {
    mirror.faults.push(stall);
    await assert.rejects(run({ retries: 0, timeoutSeconds: 0.3 }), /silent for 0\.3 s/);
    mirror.publish('2023-01', parquetLike('b'));
    await run();
    assert.deepEqual(readFileSync(path), parquetLike('b'));
  });

  it('resumes after a kill, and lets two runs take turns', async () => {
    mirror.faults.push(stall);
    const child = spawn(process.execPath, [CLI, ...command('green', '2023-01')], { stdio: 'ignore' });
    try {
      while (child.exitCode === null && statSync(partialPath(path), { throwIfNoEntry: false })?.size !== 1000)
        await sleep(10);
    } finally {
      child.kill('SIGKILL');
    }
    await once(child, 'exit');
    assert.ok(!existsSync(path));
    const both = await Promise.all([run(), run()]);
    assert.deepEqual(both.map((result) => statuses(result)[0]).sort(), ['current', 'downloaded']);
    assert.equal(mirror.requests[1].headers.range, 'bytes=1000-');
    assert.deepEqual(readFileSync(path), JANUARY);
  });

  it('stops when told to, even while it waits', async () => {
    mirror.faults.push(answer(429, '', { 'retry-after': '200' }));
    await assert.rejects(run({ signal: AbortSignal.timeout(200) }), { name: 'TimeoutError' });
  });

  it('never replaces a file that it did not write', async () => {
    await run();
    writeFileSync(path, parquetLike('mine'));
    assert.equal(statuses(await run())[0], 'kept');
    assert.deepEqual(readFileSync(path), parquetLike('mine'));
    writeFileSync(path, parquetLike('taxilab.synthetic'));
    await assert.rejects(run(), /is in the way: it holds synthetic trips/);
    writeFileSync(path, 'my notes');
    await assert.rejects(run(), /is in the way: it is not Parquet/);
    assert.equal(readFileSync(path, 'utf8'), 'my notes');
  });

  it('saves the trips even if the zone files fail', async () => {
    mirror.files.delete('/tlc/misc/taxi_zones.zip');
    mirror.files.set('/tlc/misc/taxi_zone_lookup.csv', Buffer.from('<html></html>'));
    assert.deepEqual(statuses(await run({ retries: 0 })), ['downloaded', 'failed', 'unpublished']);
    assert.match(warnings.join(), /saved without taxi_zones\.zip/);
  });

  it('refuses bad input with the cause', async () => {
    assertRefused(await taxilab(command('blue', '2023')), /not a service/);
    await assert.rejects(run({ periods: ['2023-05'] }), /no green file for 2023-05/);
    await assert.rejects(run({ baseUrl: 'not an address' }), /base URL/);
    mirror.faults.push(answer(401));
    await assert.rejects(run(), /HTTP 401/);
    mirror.faults.push((response) => response.writeHead(200, { 'content-length': 5e9 }).write('PAR1'));
    await assert.rejects(run(), /is over 4\.0 GB/);
    writeFileSync(path, '');
    await assert.rejects(run({ dir: path }), /can't be saved in/);
  });
});
