import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { isUrl } from '../../core/location.js';
import type { TaskOptions } from '../../core/progress.js';
import { duckDbDialect as dialect } from '../../engine/duckdb-dialect.js';
import type { DuckDb } from '../../engine/duckdb.js';
import type { Storage } from '../../storage/storage.js';
import { nameKey } from '../../tlc/columns.js';
import type { ZoneFiles } from '../../tlc/zones/files.js';
import { zoneLocator } from '../../tlc/zones/locate.js';
import { readZoneShapes } from '../../tlc/zones/read.js';
import type { Zone } from '../../tlc/zones/zone.js';
import type { FileAccess, ReadingSql } from './file-access.js';
import { openTable } from './open-table.js';
import { MOST_AT_ONCE, packOnDuckDb } from './other-columns.js';
import { parseNumber } from './parse-number.js';
import { parseTime } from './parse-time.js';
import { withPartition } from './partitions.js';
import { readingFile, refuseIfKnown } from './refusals.js';
import { extract } from './zip.js';

interface AccessOptions {
  zones: readonly Zone[];
  zoneFiles: ZoneFiles;
  storage: Storage;
  /** A local folder for working copies. */
  scratch: string;
  task: TaskOptions;
}

const SQL: ReadingSql = {
  matches: (text, pattern) => `regexp_matches(${text}, ${dialect.text(pattern)})`,
  eachOf: (values) => `unnest([${values.join(', ')}])`,
  parseTime: (text, format) => `try_strptime(${text}, '${format}')`,
  composed: (text) => `nfc_normalize(${text})`,
  isInfinite: (number) => `isinf(${number})`,
  finite: (number) => `CASE WHEN NOT isfinite(${number}) THEN NULL ELSE ${number} END`,
};

/** DuckDB reads files of every dialect. An object of a bucket is fetched for as long as it is being read. */
export function duckDbAccess(engine: DuckDb, { zones, zoneFiles, storage, scratch, task }: AccessOptions): FileAccess {
  let opened = 0;
  let zoneAt: Promise<string> | undefined;
  let zoneNamed: Promise<string> | undefined;
  const fetch = async (path: string, copy: string) =>
    isUrl(path) ? storage.download(path, copy).then(() => copy) : path;
  /** An archive is fetched once for all its files, and goes with `scratch`. */
  const archives = new Map<string, Promise<string>>();
  return {
    engine,
    sql: SQL,
    reading: (work) => work(),

    async withTable(source, limit, use) {
      refuseIfKnown(source);
      const { path, archive, partition } = source;
      const stem = join(scratch, `source-${opened++}`);
      const [copy, fetched, unpacked] = ['copy', 'fetched', 'unpacked'].map((kind) => `${stem}-${kind}`);
      try {
        if (archive && !archives.has(archive.path)) archives.set(archive.path, fetch(archive.path, `${stem}-archive`));
        const held = await (archives.get(archive?.path ?? '') ?? fetch(path, fetched));
        return await readingFile(path, task, async () => {
          const file = archive ? await extract(held, source, fetched, task.signal) : held;
          const table = await openTable(engine, source, { file, unpacked, copy, limit, task });
          return use(withPartition(dialect, table, partition));
        });
      } finally {
        for (const each of [copy, fetched, unpacked]) await rm(each, { force: true });
      }
    },

    async fallbacks({ decimal, dateOrder }) {
      const number = await engine.defineFunction({ ofText: (text) => parseNumber(text, decimal) });
      const time = await engine.defineFunction({ ofText: (text) => parseTime(text, dateOrder) });
      return {
        number: (text) => `CASE WHEN ${text} IS NOT NULL THEN ${number}(${text}) END`,
        time: (text) => `make_timestamp(CAST(${time}(${text}) AS BIGINT))`,
      };
    },

    // The shapes take a moment to read, so that waits for the first file that has coordinates.
    async zoneFunctions(_source, { fields }) {
      const { shapes } = zoneFiles;
      if ((fields.has('pickup_longitude') || fields.has('dropoff_longitude')) && shapes && existsSync(shapes)) {
        zoneAt ??= readZoneShapes(shapes).then((atlas) =>
          engine.defineFunction({ ofNumbers: zoneLocator(atlas.shapes) }),
        );
      }
      if (zones.length > 0 && !zoneNamed) {
        // Of zones that share a name, the first has the shape.
        const ids = new Map(zones.toReversed().map(({ id, name }) => [nameKey(name), id]));
        zoneNamed = engine.defineFunction({ ofText: (name) => ids.get(nameKey(name)) ?? null });
      }
      const [at, named] = await Promise.all([zoneAt, zoneNamed]);
      return { zoneAt: at, zoneNamed: named };
    },

    withOthers: (table, positions) => packOnDuckDb(engine, table, positions, join(scratch, `others-${opened++}`)),

    write(sql, path, { table, unknown }, constants) {
      const longRows = unknown.length > MOST_AT_ONCE;
      return engine.writeParquet(sql, path, { anyOrder: table.largeGroups || longRows, longRows, constants });
    },
  };
}
