import type { TaskOptions } from '../core/progress.js';
import type { Engine, Row } from '../engine/engine.js';
import type { Service } from '../tlc/services.js';
import type { SilverColumn } from './silver-schema.js';

/** A small aggregate of silver that is stored as Parquet in `data/gold`, and is a view of the same name. */
export interface GoldTable {
  name: string;
  /** One line, for the docs and `taxilab query`. */
  about: string;
  /** Portable SQL over `silver`, `rejected` and `bronze`. Where silver lacks what it needs, it gives no rows. */
  sql(workspace: Workspace): string;
}

/** An open workspace: the views `bronze`, `silver`, `rejected` and `zones`, and a cache of what is made of them. */
export interface Workspace {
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
  /** True if any of the trips are taxilab's own synthetic ones. */
  readonly synthetic: boolean;
  /** Silver's rows. */
  readonly trips: number;
  readonly services: readonly Service[];
  /** Those of `columns` in which silver has no value at all. */
  lacks(...columns: SilverColumn[]): SilverColumn[];
  query<Result = Row>(sql: string): Promise<Result[]>;
  /** Builds a gold table unless it is current, and defines its view. */
  gold(table: GoldTable): Promise<void>;
  /** Computes a JSON value once for this data, name and settings, and keeps it on disk for every later run. */
  cached<Result>(name: string, settings: unknown, compute: () => Promise<Result>): Promise<Result>;
  close(): Promise<void>;
}
