// Bringing a workspace's weather and totals into line with the options and the files. No trip is read for it.

import { grouped } from '../../core/grouped.js';
import { InputError } from '../../core/errors.js';
import { fingerprint } from '../../core/fingerprint.js';
import { plural } from '../../core/format.js';
import { isUrl } from '../../core/location.js';
import { warn } from '../../core/progress.js';
import { daysInMonth } from '../../tlc/totals.js';
import { locate, type Connection } from '../connection.js';
import type { Manifest } from '../manifest.js';
import { nameOf } from '../read/source.js';
import { explainingFaults } from '../store/faults.js';
import { someOf } from '../warnings.js';
import { NO_CONTEXT, type Context } from './context.js';
import { filesBeside, namedFiles, type ContextFile } from './find.js';
import type { ContextKind } from './kinds.js';
import { readTotals } from './read-totals.js';
import { readEntries, readRecord, writeRecord, type ContextRecord, type Reader, type Remembered } from './record.js';
import { mergeWeather } from './weather/merge.js';
import { readWeather } from './weather/read-weather.js';
import { CREDITS } from './weather/weather-file.js';

/** A month that lacks no more days than these draws no warning: the hourly record has such gaps. */
const FEW_DAYS = 3;

/**
 * Reads the files that the options name, and changes nothing. What it gives is called once the trips are known: that
 * looks again at remembered files or beside the trips, and keeps the result. `refresh` lets go of files that are gone.
 */
export async function updateContext(connection: Connection) {
  const { dir, options, storage } = connection;
  const old = await readRecord(dir);
  const units = options.weatherUnits ?? (options.weather === undefined ? old.units : undefined);
  const weather = follower('weather', units === old.units ? old.weather : withoutStamps(old.weather), (path, task) =>
    readWeather(path, task, units),
  );
  const totals = follower('totals', old.totals, readTotals);
  const given = { weather: await weather.named(options.weather), totals: await totals.named(options.totals) };

  function follower<Content>(kind: ContextKind, before: Remembered<Content>, read: Reader<Content>) {
    async function named(paths?: string | readonly string[]): Promise<Remembered<Content> | undefined> {
      if (paths === undefined) return undefined;
      const patterns = [paths].flat().map((path) => locate(path, connection));
      const entries = await readEntries(connection, await namedFiles(kind, patterns, storage), before.entries, read);
      if (entries.some(({ content }) => content)) return { named: patterns, entries };
      throw new InputError(
        `No file of ${someOf(patterns)} holds ${kind} that can be read.`,
        `Check the path given to --${kind}.`,
      );
    }
    async function again(found: readonly ContextFile[], refresh: boolean): Promise<Remembered<Content>> {
      if (!before.named) {
        const isKept = !refresh && (found.length === 0 || before.entries.some(({ path }) => isUrl(path)));
        return isKept ? before : { entries: await readEntries(connection, found, before.entries, read) };
      }
      if (!refresh && before.named.some(isUrl)) return before;
      const now = await named(before.named).catch((error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        warn(options, `${error.problem} The workspace keeps the ${kind} that it has; name other files with --${kind}.`);
      });
      return now ?? before;
    }
    return { named, again };
  }

  return async (manifest: Manifest, { refresh }: { refresh: boolean }): Promise<Context> => {
    const found = await filesBeside(manifest, storage, refresh);
    const record: ContextRecord = {
      units,
      weather: given.weather ?? (await weather.again(found.weather, refresh)),
      totals: given.totals ?? (await totals.again(found.totals, refresh)),
    };
    const isNew = essenceOf(record) !== essenceOf(old);
    // Files that were only found will be found again, so a workspace that can't be written to still opens.
    const written = isNew && explainingFaults(dir, () => writeRecord(dir, record));
    if (written) await ((given.weather ?? given.totals) ? written : written.catch(() => undefined));
    const context = contextOf(
      record,
      manifest.intake.files.some((file) => file.synthetic),
    );
    if (isNew || refresh) for (const message of gapsIn(context, manifest)) warn(options, message);
    return context;
  };
}

/** So that every file is read again. */
function withoutStamps<Content>({ named, entries }: Remembered<Content>): Remembered<Content> {
  return { named, entries: entries.map((entry) => ({ ...entry, stamp: '' })) };
}

function essenceOf({ units, weather, totals }: ContextRecord): string {
  return fingerprint([
    units,
    [weather, totals].map(({ named, entries }) => [named, entries.map(({ path, stamp }) => [path, stamp])]),
  ]);
}

function contextOf(record: ContextRecord, isSynthetic: boolean): Context {
  // Made-up weather is never mixed with real weather, and goes with real trips only if it is named.
  const read = record.weather.entries.filter(({ content }) => content);
  const real = read.filter(({ content }) => !content?.synthetic);
  const weather = real.length === 0 && (isSynthetic || record.weather.named) ? read : real;
  const totals = record.totals.entries.filter(({ content }) => content);
  if (weather.length + totals.length === 0) return NO_CONTEXT;
  // Of two editions of the report, the one that reaches further is the later.
  const lastOf = (months: { month: string }[]) => months.reduce((last, { month }) => (month > last ? month : last), '');
  const editions = totals.map(({ content = [] }) => content).sort((a, b) => lastOf(b).localeCompare(lastOf(a)));
  return {
    fingerprint: fingerprint([weather, totals].map((entries) => entries.map(({ digest }) => digest))),
    weather: {
      ...mergeWeather(weather.flatMap(({ content }) => content ?? [])),
      files: weather.map(({ path }) => nameOf(path)),
      publishers: [...new Set(weather.flatMap(({ content }) => CREDITS[content?.publisher ?? 'own']))],
      synthetic: weather.some(({ content }) => content?.synthetic),
    },
    totals: [...grouped(editions.flat(), ({ month, service }) => month + service).values()].map(([total]) => total),
  };
}

function gapsIn({ weather }: Context, { intake }: Manifest): string[] {
  if (weather.files.length === 0) return [];
  const known = grouped(weather.days, ({ day }) => day.slice(0, 7));
  const months = intake.files.flatMap(({ months, period }) =>
    Object.keys(months).filter((month) => month >= period.from && month <= period.to),
  );
  const gaps = [...new Set(months)].sort().flatMap((month) => {
    const days = daysInMonth(month) - (known.get(month)?.length ?? 0);
    return days > FEW_DAYS ? [{ month, days }] : [];
  });
  if (gaps.length === 0) return [];
  const lacking = plural(
    gaps.reduce((sum, { days }) => sum + days, 0),
    'day',
  );
  return [
    `The weather lacks ${lacking} of the trips' months, in ${someOf(gaps.map(({ month }) => month))}. Trips on those days have none; add files with --weather.`,
  ];
}
