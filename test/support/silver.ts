import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { REASONS } from '#lib/lake/clean/rules.js';
import { openWorkspace } from '#lib/lake/open-workspace.js';
import type { WorkspaceOptions } from '#lib/lake/options.js';
import type { SilverColumn } from '#lib/lake/silver-schema.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { scratchFolder } from './paths.js';

type Derived = 'speed_mph' | 'pickup_hour' | 'weekday' | 'is_weekend' | 'is_airport' | 'source_file' | 'trip_hash';

/** A trip in silver's columns. Null leaves a cell empty; `undefined` in every trip leaves the column out. */
export type Trip = Partial<Record<Exclude<SilverColumn, Derived>, string | number | boolean | null>>;

const NO_RULES = Object.fromEntries(REASONS.filter((name) => name !== 'malformed').map((name) => [name, false]));

const wallClock = (milliseconds: number) => new Date(milliseconds).toISOString().slice(0, 19).replace('T', ' ');

/**
 * A real workspace whose silver holds exactly these trips, since every cleaning rule is off unless `options.rules`
 * turns it on. What a trip doesn't say is filled in: yellow, 2 miles, 10 minutes, $10, picked up on Monday
 * 2023-01-02 at noon plus a second for each trip before it. Close it in `after`.
 */
export function silverWorkspace(trips: readonly Trip[], options: WorkspaceOptions = {}): Promise<Workspace> {
  const rows = trips.map((given, at): Trip => {
    const usual = { service: 'yellow', pickup_at: wallClock(Date.UTC(2023, 0, 2, 12, 0, at)) };
    const { duration_min: minutes, ...trip } = { ...usual, distance_miles: 2, duration_min: 10, fare: 10, ...given };
    const start = Date.parse(`${String(trip.pickup_at).replace(' ', 'T')}Z`);
    const known = typeof minutes === 'number' && Number.isFinite(start);
    return { dropoff_at: known ? wallClock(start + minutes * 60_000) : undefined, ...trip };
  });
  const given = rows.flatMap((row) => (Object.keys(row) as (keyof Trip)[]).filter((name) => row[name] !== undefined));
  const columns = [...new Set(given)];
  const cell = (value: Trip[keyof Trip]) => (value == null ? '' : `"${String(value).replaceAll('"', '""')}"`);
  const lines = [columns, ...rows.map((row) => columns.map((name) => cell(row[name])))];
  const data = join(scratchFolder(), 'trips.csv');
  writeFileSync(data, lines.map((line) => `${line.join(',')}\n`).join(''));
  return openWorkspace({ out: scratchFolder(), data, ...options, rules: { ...NO_RULES, ...options.rules } });
}
