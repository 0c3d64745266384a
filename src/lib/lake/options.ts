import { availableParallelism, totalmem } from 'node:os';
import { InputError } from '../core/errors.js';
import { listOf } from '../core/format.js';
import type { TaskOptions } from '../core/progress.js';
import { SERVICES, type Service } from '../tlc/services.js';
import type { RuleSettings } from './clean/rules.js';

export const ENGINES = ['duckdb', 'spark'] as const;
export const DATE_ORDERS = ['mdy', 'dmy'] as const;
export const DECIMAL_MARKS = ['point', 'comma'] as const;

export type DateOrder = (typeof DATE_ORDERS)[number];
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

/** What a file may leave open. A file that does tell is believed. */
export interface ReadSettings {
  /** The service of files whose columns and name don't tell it. Default: yellow, with a warning. */
  service?: Service;
  /** Whether 03/04/2023 is in March (`mdy`) or in April (`dmy`). */
  dateOrder?: DateOrder;
  /** Whether `1,234` is over a thousand (`point`) or under two (`comma`). */
  decimal?: DecimalMark;
}

/** Settings that shape the data. A workspace remembers them until `data` is named again. */
export interface DataSettings extends ReadSettings {
  rules?: RuleSettings;
  /** Reads at most this many rows in all, from the start of each file. */
  limit?: number;
  /** Lists a file that can't be read and goes on, in place of stopping. */
  skipBadFiles?: boolean;
}

export interface WorkspaceOptions extends DataSettings, TaskOptions {
  /** The workspace's folder. Default: `out`. */
  out?: string;
  /**
   * Files, folders and globs, as paths or as URLs such as `s3://bucket/trips`: the whole data set from now on.
   * Default: the data it has, or else synthetic trips.
   */
  data?: string | readonly string[];
  /** The zone lookup and shapes: their folder, or one of them. Default: beside the data. */
  zones?: string;
  /** A folder or a URL that keeps the tiers from now on. Default: the last one named, or else `data` in `out`. */
  lake?: string;
  /** Default: `duckdb`. */
  engine?: (typeof ENGINES)[number];
  /** The Spark Connect server, as `sc://host:port`. Default: `SPARK_REMOTE`, or else a local one is started. */
  sparkRemote?: string;
  /** Default: one for each core. */
  threads?: number;
  /** The memory budget, of which the SQL engine takes a third. Default: 6 GiB, or 60% of a smaller machine. */
  memoryBytes?: number;
}

const MIB = 2 ** 20;

export const LEAST_MEMORY = 256 * MIB;

/** The threads and memory that the options allow. */
export function resourcesOf(options: WorkspaceOptions): { threads: number; memoryBytes: number; engineBytes: number } {
  const threads = options.threads ?? availableParallelism();
  const machine = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const memoryBytes = options.memoryBytes ?? Math.floor(Math.min(6144 * MIB, 0.6 * machine));
  return { threads, memoryBytes, engineBytes: Math.max(LEAST_MEMORY, memoryBytes / 3) };
}

/** Refuses what the types can't, and what a caller without types might pass. */
export function checkOptions(options: WorkspaceOptions): void {
  const refuse = (name: keyof WorkspaceOptions, wanted: string) =>
    new InputError(`The setting ${name} can't be ${JSON.stringify(options[name])}.`, `Give ${wanted}.`);
  const choices = { service: SERVICES, dateOrder: DATE_ORDERS, decimal: DECIMAL_MARKS, engine: ENGINES };
  for (const name of ['service', 'dateOrder', 'decimal', 'engine'] as const) {
    const allowed: readonly string[] = choices[name];
    if (!allowed.includes(options[name] ?? allowed[0])) throw refuse(name, listOf(allowed, 'or'));
  }
  for (const name of ['limit', 'threads'] as const) {
    const value = options[name] ?? 1;
    if (!Number.isSafeInteger(value) || value < 1) throw refuse(name, 'a whole number of 1 or more');
  }
  if (!((options.memoryBytes ?? LEAST_MEMORY) >= LEAST_MEMORY)) throw refuse('memoryBytes', '256 MiB or more');
  if (options.out === '') throw refuse('out', 'the path of a folder');
  if (options.lake === '') throw refuse('lake', 'a folder or a URL');
  if (options.data?.length === 0) throw refuse('data', 'a file, a folder or a glob');
}
