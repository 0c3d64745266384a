// Whatever columns the files lack, the report is written, and says nothing absurd.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { globSync } from 'tinyglobby';
import { ingest, InputError, writeReport } from '#lib/index.js';
import { sqlRows } from '../support/models.js';
import { scratchFolder } from '../support/paths.js';
import { smallSample } from '../support/small-sample.js';

/** Columns that files lack together. */
const GROUPS = [
  'lpep_pickup_datetime, lpep_dropoff_datetime',
  'lpep_dropoff_datetime',
  'PULocationID, DOLocationID',
  'trip_distance',
  'fare_amount',
  'tip_amount',
  'total_amount',
  'payment_type',
  'passenger_count',
  'RatecodeID, VendorID, trip_type',
  'tolls_amount, extra, mta_tax, improvement_surcharge, congestion_surcharge',
];

const NONSENSE =
  /.{0,40}(Invalid Date|\bNaN\b|\bnull:|\b(undefined|Infinity)\b|\[object |2099|\b1970\b|\$–|–%|\bnull\b(?! for)).{0,40}/;

/** What a reader sees of a page or a chart: no code, script or markup. */
const visible = (page: string) =>
  page
    .replace(/<(script|style|details class="code")[^]*?<\/(script|style|details)>|<[^>]+>/g, ' ')
    .replace(/\s+/g, ' ');

describe('a report on trips that lack columns', function () {
  this.timeout(600_000);
  // More draws search further: TAXILAB_TEST_DRAWS=20.
  const numRuns = Number(process.env.TAXILAB_TEST_DRAWS ?? 2);
  const draws = fc.sample(fc.subarray(GROUPS, { minLength: 2, maxLength: 6 }), { seed: 42, numRuns });

  for (const dropped of draws.map((groups) => [...new Set(groups.join(', ').split(', '))].join(', '))) {
    it(`has no nonsense without ${dropped}`, async () => {
      const [zones, out, data] = [await smallSample(), scratchFolder(), join(scratchFolder(), 'green.csv')];
      await sqlRows(`COPY (SELECT * EXCLUDE (${dropped}) FROM '${join(zones, 'green*.parquet')}') TO '${data}'`);
      try {
        await ingest({ out, data, zones });
      } catch (error) {
        assert.ok(error instanceof InputError && /supports no analysis/.test(error.problem), String(error));
        return;
      }
      await writeReport({ out, only: ['1', '2', '3', '4', '5', '6', '7', '9'], renderer: 'embedded' });
      const pages = globSync('report/**/*.{html,svg}', { cwd: out });
      assert.ok(pages.length > 10);
      const found = pages.flatMap((page) => {
        const match = NONSENSE.exec(visible(readFileSync(join(out, page), 'utf8')));
        return match ? `${page}: ${match[0]}` : [];
      });
      assert.deepEqual(found, []);
    });
  }
});
