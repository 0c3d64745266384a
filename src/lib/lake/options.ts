import { availableParallelism, totalmem } from 'node:os';
import { checkedOptions, fieldsOf, FLAG, FOLDER, kind, oneOf, TASK_KINDS, textOf, wholeFrom } from '../core/kinds.js';
import type { Kind, Kinds } from '../core/kinds.js';
import { without } from '../core/objects.js';
import type { TaskOptions } from '../core/progress.js';
import { SERVICES, type Service } from '../tlc/services.js';
import type { RuleSettings } from './clean/rules.js';
import { DATE_ORDERS, DECIMAL_MARKS } from './read-choices.js';

export const ENGINES = ['duckdb', 'spark'] as const;
export const WEATHER_UNITS = ['standard', 'metric', 'tenths'] as const;
export { DATE_ORDERS, DECIMAL_MARKS };

export type WeatherUnits = (typeof WEATHER_UNITS)[number];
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
  /** NOAA's or Open-Meteo's files, folders or globs: all the weather from now on. Default: beside the data. */
  weather?: string | readonly string[];
  /** The units of NOAA's daily files whose values don't tell theirs. */
  weatherUnits?: WeatherUnits;
  /** TLC's monthly report, `data_reports_monthly.csv`. Default: beside the data. */
  totals?: string;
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

const PATHS = kind(
  'a file, a folder or a glob, or a list of them',
  (value) => [value].flat().length > 0 && [value].flat().every(textOf('').accepts),
);

const KINDS: Kinds<WorkspaceOptions> = {
  out: FOLDER,
  data: PATHS,
  zones: FOLDER,
  weather: PATHS,
  weatherUnits: oneOf(WEATHER_UNITS),
  totals: textOf('the path of a file'),
  lake: textOf('a folder or a URL'),
  service: oneOf(SERVICES),
  dateOrder: oneOf(DATE_ORDERS),
  decimal: oneOf(DECIMAL_MARKS),
  rules: kind('an object such as { too_fast: 160 }', (value) => fieldsOf(value) === value && !Array.isArray(value)),
  limit: wholeFrom(1),
  skipBadFiles: FLAG,
  engine: oneOf(ENGINES),
  sparkRemote: kind('an address such as sc://host:15002', (value) => typeof value === 'string'),
  memoryBytes: kind('256 MiB or more, in bytes', (value) => typeof value === 'number' && value >= LEAST_MEMORY),
  ...TASK_KINDS,
};

export const WORKSPACE_OPTIONS = Object.keys(KINDS) as (keyof WorkspaceOptions)[];

/** Those of the steps that follow on a workspace, with which a program may share one object. */
const KINDRED = ['only', 'notebooks', 'renderer', 'python', 'port', 'browser', 'target', 'preTrip', 'maxRows', 'save'];

/**
 * Refuses an unknown option, or one of the wrong kind, at a public function. Gives back the options less any nulls.
 * @param more The function's own options.
 * @param unchecked The names of further ones, whose values it checks itself.
 */
export function checkWorkspaceOptions<Options extends WorkspaceOptions>(
  what: string,
  options: Options,
  more: Record<string, Kind> = {},
  unchecked: readonly string[] = [],
): Options {
  const any = Object.fromEntries(unchecked.map((name) => [name, kind('', () => true)]));
  checkedOptions(what, options, { ...KINDS, ...more, ...any }, KINDRED);
  const nulls = Object.keys(options).filter((name) => fieldsOf(options)[name] === null);
  return nulls.length === 0 ? options : (without(options, nulls) as Options);
}

/** Only those of some wider options that a workspace has. */
export function workspaceOptionsIn(options: WorkspaceOptions): WorkspaceOptions {
  return without(
    options,
    Object.keys(options).filter((name) => !(name in KINDS)),
  );
}

/** Refuses wrong values, and passes over unknown names. */
export function checkOptions(options: WorkspaceOptions): void {
  checkWorkspaceOptions('the options', workspaceOptionsIn(options));
}
