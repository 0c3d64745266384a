// Holidays and the weather, as tables and as columns of trips.

import { checkName } from '../core/checks.js';
import { LacksData } from '../core/errors.js';
import { warn } from '../core/progress.js';
import type { LocalTable, Row } from '../engine/engine.js';
import type { Workspace } from '../lake/workspace.js';
import { DAY_VALUES, HOUR_VALUES, NAME_WEATHER, type Weather } from '../tlc/weather/weather.js';
import { wordsIn } from './columns.js';
import { dataTable, type DataTable } from './data-table.js';
import { defineFixedTables, FIXED_TABLES, holidayRows } from './fixed-tables.js';
import type { QueryTable } from './query.js';
import type { Step } from './steps.js';

const GRAINS = ['day', 'hour'] as const;
type Grain = (typeof GRAINS)[number];

const NO_WEATHER = 'These trips have no weather.';

const CONTEXT_COLUMNS: readonly string[] = ['holiday', 'holiday_kind', ...DAY_VALUES, ...HOUR_VALUES];

/** True of SQL that names a column which `withContext` adds. */
export const namesContext = (sql: string) => wordsIn(sql).some((word) => CONTEXT_COLUMNS.includes(word));

/** They are ordinary joins, so a saved model keeps those that it needs. */
export function contextSteps({ context, intake }: Workspace): Step[] {
  const months = new Set(intake.files.flatMap((file) => Object.keys(file.months)));
  const join = (key: Grain, rows: readonly Row[]): Step => ({
    kind: 'join',
    source: [...rows],
    on: `${key === 'day' ? 'CAST(trips.pickup_at AS DATE)' : "date_trunc('hour', trips.pickup_at)"} = joined.${key}`,
    keyedBy: [key],
  });
  const weather = (key: Grain, all: readonly Row[], values: readonly string[]): Step[] => {
    const rows = all.filter((row) => months.has(String(row[key]).slice(0, 7)));
    if (rows.length > 0) return [join(key, rows)];
    return values.map((name) => ({ kind: 'derive', name, sql: 'CAST(NULL AS DOUBLE)' }));
  };
  return [
    join('day', holidayRows()),
    ...weather('day', context.weather.days, DAY_VALUES),
    ...weather('hour', context.weather.hours, HOUR_VALUES),
  ];
}

/** By the hour, each row also has its day's values. */
function localWeather({ days, hours }: Weather, by: Grain): LocalTable {
  const numbers = (names: readonly string[]) => names.map((name) => ({ name, type: 'DOUBLE' as const }));
  const columns = [{ name: 'day', type: 'DATE' as const }, ...numbers(DAY_VALUES)];
  const daily = new Map(days.map((row) => [row.day, DAY_VALUES.map((name) => row[name])]));
  const cellsOf = (day: string) => [day, ...(daily.get(day) ?? DAY_VALUES.map(() => null))];
  if (by === 'day') return { columns, rows: days.map(({ day }) => cellsOf(day)) };
  return {
    columns: [{ name: 'hour', type: 'TIMESTAMP' }, ...numbers(HOUR_VALUES), ...columns],
    rows: hours.map((row) => [row.hour, ...HOUR_VALUES.map((name) => row[name]), ...cellsOf(row.hour.slice(0, 10))]),
  };
}

export async function weatherTable({ context }: Workspace, by: Grain): Promise<DataTable> {
  checkName('unit of time', by, GRAINS);
  const { columns, rows } = localWeather(context.weather, by);
  if (rows.length === 0)
    throw new LacksData(by === 'day' ? NO_WEATHER : 'These trips have no hourly weather.', NAME_WEATHER);
  return dataTable(
    columns.map(({ name }) => name),
    columns.map((_, at) => rows.map((row) => row[at])),
  );
}

function weatherQueryTable(name: string, by: Grain, about: string): QueryTable {
  const prepare = async ({ context, engine, task }: Workspace) => {
    const table = localWeather(context.weather, by);
    if (table.rows.length === 0) warn(task, `The table ${name} is empty. ${NAME_WEATHER}`);
    await engine.defineTable(name, table);
  };
  return { name, about, prepare };
}

export const CONTEXT_TABLES: readonly QueryTable[] = [
  ...FIXED_TABLES.map(({ name, about }) => ({
    name,
    about,
    prepare: ({ engine }: Workspace) => defineFixedTables(engine, name),
  })),
  weatherQueryTable('weather', 'day', 'Each day’s rain, snow, high and low.'),
  weatherQueryTable('hourly_weather', 'hour', 'Each hour’s rain and temperature, with its day’s weather.'),
];
