import { sqlNumber } from '#lib/engine/dialect.js';
import { openDuckDb } from '#lib/engine/duckdb.js';
import { SILVER_SCHEMA, type SilverColumn } from '#lib/lake/silver-schema.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { assertClose } from '../../support/assert.js';
import assert from 'node:assert/strict';

/** A trip of silver, `times` over. It is a green trip on Monday 2 January 2023 at 08:00, unless it says otherwise. */
export type Trip = Partial<Record<SilverColumn, string | number | null>> & { times?: number };

const DERIVED: Partial<Record<SilverColumn, string>> = {
  speed_mph: 'distance_miles / duration_min * 60',
  pickup_hour: 'hour(pickup_at)',
  weekday: 'isodow(pickup_at)',
  is_weekend: 'isodow(pickup_at) > 5',
};

/** Runs `use` on a workspace in memory whose silver is exactly these trips, with no cleaning. */
export async function withSilver<Result>(
  trips: Trip[],
  use: (workspace: Workspace) => Promise<Result>,
): Promise<Result> {
  const engine = await openDuckDb({ threads: 1 });
  const names = Object.keys(SILVER_SCHEMA) as SilverColumn[];
  const full = trips.map((trip): Trip => ({ service: 'green', pickup_at: '2023-01-02 08:00:00', ...trip }));
  const literal = (value: Trip['fare']) =>
    value == null ? 'NULL' : typeof value === 'number' ? sqlNumber(value) : engine.dialect.text(value);
  const rows = full.map((trip) => `(${[...names.map((name) => literal(trip[name])), trip.times ?? 1].join()})`);
  const typed = names.map((name) => `CAST(${name} AS ${SILVER_SCHEMA[name]}) AS ${name}`);
  await engine.query(`CREATE TABLE silver AS SELECT ${names.map((name) => `${DERIVED[name] ?? name} AS ${name}`).join()}
    FROM (SELECT ${typed.join()}, unnest(range(times)) FROM (VALUES ${rows.join()}) given(${names.join()}, times))`);
  const workspace: Pick<Workspace, 'engine' | 'query' | 'lacks' | 'gold' | 'cached'> = {
    engine,
    query: (sql) => engine.query(sql),
    lacks: (...columns) => columns.filter((name) => full.every((trip) => trip[name] == null)),
    gold: (table) => engine.defineView(table.name, table.sql(workspace as Workspace)),
    cached: (_name, _settings, compute) => compute(),
  };
  try {
    return await use(workspace as Workspace);
  } finally {
    await engine.close();
  }
}

/** Checks that there are just these rows, in this order, with at least these values. Numbers may differ by rounding. */
export function assertRows<Row extends object>(actual: readonly Row[], expected: Partial<Row>[]): void {
  assert.equal(actual.length, expected.length, JSON.stringify(actual));
  expected.forEach((row, at) => {
    for (const [key, value] of Object.entries(row)) {
      const found: unknown = actual[at][key as keyof Row];
      if (typeof value === 'number' && typeof found === 'number')
        assertClose(found, value, 1e-9, `${key} of row ${at}`);
      else assert.equal(found, value, `${key} of row ${at}`);
    }
  });
}
