import type { TaskOptions } from '../core/progress.js';
import type { Engine, Row } from '../engine/engine.js';
import type { Service } from '../tlc/services.js';
import type { ZoneFiles } from '../tlc/zones/files.js';
import type { Zone } from '../tlc/zones/zone.js';
import type { Context } from './context/context.js';
import type { Intake } from './intake.js';
import type { SilverColumn } from './silver-schema.js';

/** A small aggregate of silver that is stored as Parquet in `data/gold`, and is a view of the same name. */
export interface GoldTable {
  name: string;
  /** One line, for the docs and `taxilab query`. */
  about: string;
  /** The gold tables that it reads. */
  from?: readonly GoldTable[];
  /** Portable SQL over `silver`, `rejected` and `bronze`. Where silver lacks what it needs, it gives no rows. */
  sql(workspace: Workspace): string;
}

/** Trips to analyse: all of a workspace's, or a selection of them. */
export interface Selection {
  /** The workspace as these trips see it: every view, count and cached result is of them alone. */
  resolve(): Promise<Workspace>;
}

/**
 * An open workspace: its views, and a cache of what is made of them.
 *
 * - `bronze`: every row read, with silver's columns, `source_row`, `malformed`, coordinates and all else it had.
 * - `silver`: the rows kept.
 * - `rejected`: the others, with silver's columns, `reason`, `source_row` and `malformed`.
 * - `unclipped`: silver and the rows that only the fare's fences rejected.
 * - `demand`: silver and the rejected rows that were trips all the same. Count pickups here, and measure in silver.
 * - `zones`: `id`, `name` and `borough`; empty without zone files.
 */
export interface Workspace extends Selection {
  /** The absolute path. */
  readonly dir: string;
  readonly engine: Engine;
  /** Where steps on this workspace report their progress, and what stops them. */
  readonly task: TaskOptions;
  readonly threads: number;
  /** The budget that a step sizes its samples and buffers by. */
  readonly memoryBytes: number;
  /** Changes whenever silver does. */
  readonly fingerprint: string;
  /** Present if the views hold only a selection of the trips, or further columns. `intake` is still of whole files. */
  readonly selection?: {
    key: string;
    /** For use after "trips": "from 2023-06, where is_airport". */
    about: string;
    /** What the engine itself calls these trips. */
    view: string;
  };
  /** True if any of the trips are taxilab's own synthetic ones. */
  readonly synthetic: boolean;
  /** Silver's rows. */
  readonly trips: number;
  readonly services: readonly Service[];
  /** What was read from which file, and what became of it. */
  readonly intake: Intake;
  /** Empty without zone files. */
  readonly zones: readonly Zone[];
  /** Those of the zone files that are still where they were found. */
  readonly zoneFiles: ZoneFiles;
  /** The weather and TLC's totals. They are not in the key of `cached`: add their fingerprint to its settings. */
  readonly context: Context;
  /** Those of `columns` in which silver has no value at all. */
  lacks(...columns: SilverColumn[]): SilverColumn[];
  query<Result = Row>(sql: string): Promise<Result[]>;
  /** Builds a gold table unless it is current, and defines its view. */
  gold(table: GoldTable): Promise<void>;
  /** Computes a JSON value once for this data, engine, name and settings, and stores it for every run that will `keep` it. */
  cached<Result>(
    name: string,
    settings: unknown,
    compute: () => Promise<Result>,
    keep?: (stored: Result) => boolean,
  ): Promise<Result>;
  /** Lends an empty folder that the engine can write and read, and removes it afterwards. On a cluster it is a URL. */
  scratch<Result>(use: (folder: string) => Promise<Result>): Promise<Result>;
  close(): Promise<void>;
}
