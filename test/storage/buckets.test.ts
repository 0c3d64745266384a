import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { freePort } from '#lib/core/loopback.js';
import { ingest } from '#lib/lake/ingest.js';
import { Buckets } from '#lib/storage/buckets.js';
import {
  contentsOf,
  csvOf,
  readRows,
  saveFile,
  saveParquet,
  saveZones,
  trips,
  withWorkspace,
} from '../lake/fixtures.js';
import { assertRefused, taxilab, taxilabJson } from '../support/cli.js';
import { s3Environment, STAND_INS, useCloudSettings, type StandIn } from '../support/clouds.js';
import { ROOT, scratchFolder } from '../support/paths.js';

const keysBelow = async (url: string) =>
  (await new Buckets().list(url)).map((object) => object.url.slice(url.length + 1));

for (const [scheme, start] of Object.entries(STAND_INS)) {
  describe(`${scheme}:// buckets`, () => {
    const [data, lake] = [`${scheme}://trips/raw data`, `${scheme}://trips/lake`];
    const put = (path: string, name: string) => new Buckets().upload(path, `${data}/${name}`);
    let cloud: StandIn | undefined;
    let restore: () => void;

    before(async function () {
      cloud = await start(this);
      await using(cloud.environment(), async () => {
        await put(await saveParquet(trips(5)), 'yellow_2023-01.parquet');
        await put(saveFile(gzipSync(csvOf(trips(3, '2023-02')))), 'more/yellow+2023-02.csv.gz');
        await put(saveFile('not trips'), '_SUCCESS');
        await put(join(saveZones(), 'taxi_zone_lookup.csv'), 'taxi_zone_lookup.csv');
      });
    });
    beforeEach(() => (restore = useCloudSettings(cloud?.environment() ?? {})));
    afterEach(() => {
      restore();
    });
    after(() => cloud?.stop());

    it('are ingested into a bucket, which any workspace can then open', async () => {
      const out = scratchFolder();
      const intake = await taxilabJson<{ kept: number }>(['ingest', '--data', data, '--lake', lake, '--out', out]);
      assert.equal(intake.kept, 8);
      assert.ok(!existsSync(join(out, 'data')));
      assert.equal((await keysBelow(`${lake}/silver`)).length, 2);
      const sql = 'SELECT sum(trips) AS trips, min(pickup_borough) AS borough FROM hourly_demand';
      const rows = await taxilabJson(['query', sql, '--lake', lake, '--out', scratchFolder()]);
      assert.deepEqual(rows, [{ trips: 8, borough: 'Manhattan' }]);
      assert.equal((await keysBelow(`${lake}/gold`)).length, 1);

      await ingest({ out, data: `${data}/*.parquet` });
      const folders = (await keysBelow(lake)).map((key) => key.replace(/\/[^/]+$/, ''));
      assert.deepEqual(folders.sort(), ['bronze', 'manifests/00000002', 'rejected', 'silver']);
      assert.equal(readdirSync(join(out, '.taxilab', 'lake')).length, 3);
      assert.equal(await withWorkspace({ lake }, ({ trips: kept }) => kept), 5);
    });

    it('hold Delta tables, partitions and archives', async () => {
      const [tables, out] = [`${scheme}://trips/tables`, scratchFolder()];
      for (const sample of ['delta-overwritten', 'hive-service']) {
        const folder = join(ROOT, 'test', 'lake', 'samples', sample);
        for (const name of Object.keys(contentsOf(folder)))
          await new Buckets().upload(join(folder, name), `${tables}/${name}`);
      }
      const zip = zipSync({ 'a.csv': Buffer.from(csvOf(trips(1))), 'b.csv': Buffer.from(csvOf(trips(2, '2023-02'))) });
      await new Buckets().upload(saveFile(zip), `${tables}/more.zip`);
      const { kept, files, skipped } = await ingest({ out, data: tables });
      assert.deepEqual([kept, files.filter(({ services }) => services[0] === 'green').length, skipped], [21, 1, []]);
      assert.equal((await readRows(`${tables}/yellow_trips/*.parquet`, 'fare')).length, 6);
    });

    it('hold weather, beside the trips or named', async () => {
      const folder = `${scheme}://trips/wet`;
      const rain = (inches: string) => saveFile(`DATE,PRCP\n2023-01-16,${inches}\n`);
      await new Buckets().upload(await saveParquet(trips(5)), `${folder}/yellow.parquet`);
      await new Buckets().upload(rain('0.25'), `${folder}/USW00094728.csv`);
      await new Buckets().upload(rain('1.25'), `${folder}-too/park.csv`);
      const out = scratchFolder();
      const rainWith = (options: object) =>
        withWorkspace({ out, ...options }, ({ context }) => context.weather.days[0].rain_mm);
      assert.deepEqual([await rainWith({ data: folder }), await rainWith({})], [6.35, 6.35]);
      assert.deepEqual([await rainWith({ weather: `${folder}-too` }), await rainWith({})], [31.75, 31.75]);
    });

    it('carry a file of several parts both ways', async () => {
      const [content, copy] = [randomBytes(9 * 2 ** 20), join(scratchFolder(), 'copy')];
      await new Buckets().upload(saveFile(content), `${scheme}://trips/large`);
      await new Buckets().download(`${scheme}://trips/large`, copy);
      assert.ok(readFileSync(copy).equals(content));
    });

    it('tell the same of an object that is named as of one that is listed', async () => {
      const listed = await new Buckets().list(`${data}/more`);
      assert.deepEqual(await new Buckets().list(listed[0].url), listed);
    });

    it('give files to price', async () => {
      assert.equal((await readRows(`${data}/more`, 'fare')).length, 3);
    });

    it('name a missing bucket, a missing file and a server that can’t be reached', async () => {
      const out = scratchFolder();
      const refusal = (more: object, message: RegExp) =>
        assert.rejects(ingest({ out, data, ...more }), { name: 'InputError', message });
      await refusal({ data: `${scheme}://absent/x`, skipBadFiles: true }, /no bucket \w+:\/\/absent/);
      await refusal({ lake: `${scheme}://absent` }, /no bucket \w+:\/\/absent/);
      await refusal({ data: `${data}/yellow` }, /no such file or folder: .*yellow\./);
      await using(cloud?.environment(await freePort()) ?? {}, () => refusal({}, /can't be reached \(ECONNREFUSED\)/));
      assert.deepEqual(contentsOf(out), {});
    });

    if (scheme !== 'az') return;
    it('say that a key was refused, without the key', async () => {
      const key = btoa('WRONG-SECRET');
      const text = process.env.AZURE_STORAGE_CONNECTION_STRING?.replace(/(?<=AccountKey=)[^;]+/, key);
      const run = await taxilab(['ingest', '--data', data, '--out', scratchFolder()], {
        env: { AZURE_STORAGE_CONNECTION_STRING: text },
      });
      assertRefused(run, /Access to az:\/\/trips\/raw data was refused.*\n.*AZURE_STORAGE_KEY/);
      assert.ok(!run.stderr.includes(key));
    });
  });
}

async function using(settings: Record<string, string>, work: () => Promise<unknown>): Promise<void> {
  const restore = useCloudSettings(settings);
  await work().finally(restore);
}

describe('a bucket that misbehaves', () => {
  async function withServer(answer: RequestListener, work: () => Promise<unknown>): Promise<void> {
    const server = createServer(answer).listen(0, '127.0.0.1');
    await once(server, 'listening');
    await using(s3Environment((server.address() as AddressInfo).port), work).finally(() => {
      server.close().closeAllConnections();
    });
  }

  it('by refusing a key is named, with the variables to check', async () => {
    const refuse: RequestListener = (_, response) =>
      response.writeHead(403).end('<Error><Code>InvalidAccessKeyId</Code></Error>');
    await withServer(refuse, async () => {
      const run = await taxilab(['ingest', '--data', 's3://trips', '--out', scratchFolder()]);
      assertRefused(run, /^error: Access to s3:\/\/trips was refused \(InvalidAccessKeyId\).*\n.*AWS_ACCESS_KEY_ID/);
      assert.doesNotMatch(run.stderr, /SECRET\b(?!_)/);
    });
  });

  it('by limiting a key to a prefix, or to reading one object, is asked no more than that', async () => {
    const asked: string[] = [];
    const limited: RequestListener = ({ method, url = '' }, response) => {
      const { pathname, searchParams } = new URL(url, 'http://127.0.0.1');
      asked.push(`${method} ${searchParams.get('prefix') ?? pathname}`);
      if (pathname === '/trips/one.csv') response.writeHead(200, { 'content-length': 7 }).end();
      else if (searchParams.get('prefix') !== 'raw/') response.writeHead(403).end();
      else response.end('<ListBucketResult><Contents><Key>raw/a.csv</Key><Size>5</Size></Contents></ListBucketResult>');
    };
    await withServer(limited, async () => {
      assert.deepEqual(await keysBelow('s3://trips/raw'), ['a.csv']);
      assert.equal((await new Buckets().list('s3://trips/one.csv'))[0].bytes, 7);
    });
    assert.deepEqual(asked, ['HEAD /trips/raw', 'GET raw/', 'HEAD /trips/one.csv']);
  });

  it('by never answering is given up on', async () => {
    const listing = () => new Buckets({ patienceMs: 300 }).list('s3://trips');
    await withServer(
      () => undefined,
      () => assert.rejects(listing(), /can't be reached \(no answer\)/),
    );
  });

  it('by dropping a download is asked again', async () => {
    let requests = 0;
    const dropFirst: RequestListener = (_, response) => {
      response.writeHead(200, { 'content-length': 10 });
      if (requests++ > 0) response.end('0123456789');
      else response.write('01234', () => response.destroy());
    };
    const copy = join(scratchFolder(), 'copy');
    await withServer(dropFirst, () => new Buckets().download('s3://trips/file', copy));
    assert.equal(readFileSync(copy, 'utf8'), '0123456789');
  });
});

describe('a URL', () => {
  const refusal = (data: string, message: RegExp) =>
    assert.rejects(ingest({ out: scratchFolder(), data }), { name: 'InputError', message });

  it('that holds a secret is refused, and not repeated', async () => {
    await refusal('s3://key:HIDDEN@trips/x', /^(?!.*HIDDEN).*holds a password/);
    await refusal('az://trips/x?sv=1&sig=HIDDEN', /^(?!.*HIDDEN).*holds a password/);
  });

  it('of other storage, or with no account to look in, is refused with the way round', async () => {
    await refusal('hdfs://127.0.0.1/trips', /--engine spark/);
    await using({}, () => refusal('az://trips', /Set AZURE_STORAGE_CONNECTION_STRING/));
    await using({}, () => refusal('gs://trips', /Set GOOGLE_APPLICATION_CREDENTIALS/));
  });
});
