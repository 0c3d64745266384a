// The flags of every command that opens a workspace.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { REASONS, STUDY_BOUNDS, type RuleSettings } from '../lib/lake/clean/rules.js';
import {
  DATE_ORDERS,
  DECIMAL_MARKS,
  ENGINES,
  LEAST_MEMORY,
  WEATHER_UNITS,
  type WorkspaceOptions,
} from '../lib/lake/options.js';
import { SERVICES } from '../lib/tlc/services.js';
import type { SelectionOptions } from '../lib/trips/steps.js';
import { numberArgument, wholeArgument } from './arguments.js';

export interface WorkspaceFlags extends Omit<
  WorkspaceOptions,
  'rules' | 'memoryBytes' | 'sparkRemote' | 'onProgress' | 'signal'
> {
  out: string;
  data?: string[];
  memory?: number;
  rule?: RuleSettings;
  studyBounds?: boolean;
}

const DATA = 'Data:';
const CLEANING = 'Cleaning:';
const MACHINE = 'Machine:';

const rules = REASONS.filter((reason) => reason !== 'malformed').join(', ');

const FLAGS = {
  out: () => new Option('--out <dir>', 'the workspace').default('out'),
  data: () =>
    new Option(
      '--data <paths...>',
      "trip files, folders and globs, also in buckets: the workspace's whole data set",
    ).helpGroup(DATA),
  zones: () => new Option('--zones <dir>', 'the zone lookup and shapes (default: beside the data)').helpGroup(DATA),
  weather: () =>
    new Option('--weather <paths...>', "NOAA's or Open-Meteo's weather files (default: beside the data)").helpGroup(
      DATA,
    ),
  weatherUnits: () =>
    new Option('--weather-units <units>', "the units of NOAA's daily files that don't tell theirs")
      .choices(WEATHER_UNITS)
      .helpGroup(DATA),
  totals: () =>
    new Option(
      '--totals <file>',
      "TLC's monthly report, to check the trips against (default: beside the data)",
    ).helpGroup(DATA),
  lake: () =>
    new Option(
      '--lake <url>',
      'a folder or bucket to keep the data tiers in (default: data, in the workspace)',
    ).helpGroup(DATA),
  service: () =>
    new Option('--service <name>', "the service of files that don't tell theirs").choices(SERVICES).helpGroup(DATA),
  dateOrder: () =>
    new Option('--date-order <order>', 'settles dates such as 03/04/2023').choices(DATE_ORDERS).helpGroup(DATA),
  decimal: () => new Option('--decimal <mark>', 'settles numbers such as 1,234').choices(DECIMAL_MARKS).helpGroup(DATA),
  limit: () =>
    new Option('--limit <rows>', 'read only this many rows, for a quick look')
      .argParser(wholeArgument(1))
      .helpGroup(DATA),
  skipBadFiles: () => new Option('--skip-bad-files', "list files that can't be read, and go on").helpGroup(DATA),
  rule: () =>
    new Option('--rule <name=value>', `turn a rule on or off, or set its limit; may be repeated. Rules: ${rules}`)
      .argParser(ruleArgument)
      .helpGroup(CLEANING),
  studyBounds: () =>
    new Option('--study-bounds', 'keep only 1-120 minutes, 0.5-80 km, 1-5 passengers and tips up to $50').helpGroup(
      CLEANING,
    ),
  engine: () =>
    new Option('--engine <name>', 'by default duckdb; spark is the server in SPARK_REMOTE, or else a local one')
      .choices(ENGINES)
      .helpGroup(MACHINE),
  threads: () =>
    new Option('--threads <n>', 'threads to use (default: one a core)').argParser(wholeArgument(1)).helpGroup(MACHINE),
  memory: () =>
    new Option('--memory <size>', 'the memory budget, such as 4GB (default: 6GiB, or 60% of a smaller machine)')
      .argParser(sizeArgument)
      .helpGroup(MACHINE),
} satisfies Record<keyof WorkspaceFlags, () => Option>;

/** Adds the workspace's flags to a command: all of them, or those named. */
export function addWorkspaceOptions(command: Command, ...only: (keyof WorkspaceFlags)[]): Command {
  for (const flag of only.length > 0 ? only.map((name) => FLAGS[name]) : Object.values(FLAGS))
    command.addOption(flag());
  return command;
}

/** Adds the flags that select trips for one run. */
export function addSelectionOptions(command: Command): Command {
  const options = [
    new Option('--from <date>', 'the first year, month or day of pickup, such as 2023-06'),
    new Option('--to <date>', 'the last one, which is included'),
    new Option('--where <sql>', `a condition on silver's columns, such as "pickup_borough = 'Queens'"`),
  ];
  for (const option of options) command.addOption(option.helpGroup('Selection, for this run alone:'));
  return command;
}

export function selectionOf({ from, to, where }: SelectionOptions): SelectionOptions {
  return { from, to, where };
}

/** The flags as options of `openWorkspace`, in plain JSON. */
export function workspaceOptionsOf(flags: WorkspaceFlags): WorkspaceOptions & { out: string } {
  const { out, data, zones, lake, service, dateOrder, decimal, limit, skipBadFiles, engine, threads } = flags;
  const rules = { ...(flags.studyBounds && STUDY_BOUNDS), ...flags.rule };
  const settings = { service, dateOrder, decimal, limit, skipBadFiles, rules };
  const context = { weather: flags.weather, weatherUnits: flags.weatherUnits, totals: flags.totals };
  return { out, data, zones, lake, ...context, ...settings, engine, threads, memoryBytes: flags.memory };
}

function ruleArgument(text: string, earlier: RuleSettings | undefined): RuleSettings {
  const match = /^([\w-]+)(?:=(.+))?$/.exec(text);
  if (match === null) throw new InvalidArgumentError('Give a rule and a value, such as too_fast=160 or duplicate=off.');
  const [, name, value = 'on'] = match;
  const setting = value === 'on' || value === 'off' ? value === 'on' : numberArgument(value);
  return { ...earlier, [name.replaceAll('-', '_')]: setting };
}

function sizeArgument(text: string): number {
  const [, amount, prefix = 'G', binary] = /^(\d+(?:\.\d+)?) ?(?:([MGT])(i?)B?)?$/i.exec(text) ?? [];
  const size = Number(amount) * (binary ? 1024 : 1000) ** ('MGT'.indexOf(prefix.toUpperCase()) + 2);
  if (size >= LEAST_MEMORY && size < 1e14) return Math.floor(size);
  throw new InvalidArgumentError('Give a size of 256MiB or more, such as 4GB.');
}
