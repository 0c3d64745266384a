// A workspace as a selection sees it, so that an analysis is written once, over `silver` and its kin.

import type { Engine } from '../engine/engine.js';
import { SILVER_SCHEMA, type SilverColumn } from '../lake/silver-schema.js';
import { TRIP_VIEWS } from '../lake/views.js';
import type { Workspace } from '../lake/workspace.js';
import type { Service } from '../tlc/services.js';
import type { View } from './view-types.js';

/** A literal, which is left alone, or the name of a relation. */
const RELATIONS = /'[^']*'|\b(FROM|JOIN)\s+(\w+)\b(?![.(])/gi;

/** The workspace with every view of trips, count and cached result held to those of `view`. Nothing stored changes. */
export async function narrow(whole: Workspace, view: View, about: string): Promise<Workspace> {
  const { key } = view;
  const cached: Workspace['cached'] = (name, settings, ...rest) => whole.cached(name, [key, settings], ...rest);
  const { groups, filled } = await cached('selection', {}, () => survey(whole, view));
  const engine = withOwnViews(whole.engine, view);
  const workspace: Workspace = {
    ...whole,
    engine,
    selection: { key, about, view: view.name },
    trips: groups.reduce((sum, { service_trips }) => sum + service_trips, 0),
    services: whole.services.filter((service) => groups.some((group) => group.service === service)),
    lacks: (...columns) => columns.filter((column) => !filled.includes(column)),
    query: (sql) => engine.query(sql),
    async gold(table) {
      for (const earlier of table.from ?? []) await workspace.gold(earlier);
      await engine.defineView(table.name, table.sql(workspace));
    },
    cached,
  };
  return workspace;
}

/** Most columns show a value within so many rows, and need not be read to their end. */
const FIRST_ROWS = 2000;

type Counts = Partial<Record<SilverColumn, number | Service>>;

/** The trips of each service, and the columns in which any has a value. */
async function survey(whole: Workspace, { name }: View) {
  const columns = (Object.keys(SILVER_SCHEMA) as SilverColumn[]).filter((column) => whole.lacks(column).length === 0);
  const counts = (some: SilverColumn[]) => some.map((column) => `count(${column}) AS ${column}`);
  const [first] = await whole.query<Counts>(
    `SELECT ${counts(columns).join(', ')} FROM (SELECT * FROM ${name} LIMIT ${FIRST_ROWS}) AS first_rows`,
  );
  const unseen = columns.filter((column) => first[column] === 0 && column !== 'service');
  const groups = await whole.query<Counts & { service_trips: number }>(
    `SELECT ${['service', 'count(*) AS service_trips', ...counts(unseen)].join(', ')} FROM ${name} GROUP BY service`,
  );
  return { groups, filled: columns.filter((column) => [first, ...groups].some((counted) => counted[column])) };
}

/** An engine in which a name after FROM or JOIN means the selection's view of that name, as do views defined in it. */
function withOwnViews(engine: Engine, view: View): Engine {
  const own = new Map([['silver', view.name]]);
  const define = async (name: string, sql: string) => {
    await engine.defineView(`${name}_${view.key}`, sql);
    own.set(name, `${name}_${view.key}`);
  };
  const renamed = async (sql: string) => {
    const named = [...sql.matchAll(RELATIONS)].map((match) => match[2]);
    for (const name of TRIP_VIEWS.filter((each) => named.includes(each) && !own.has(each))) {
      await define(name, `SELECT * FROM ${view.over(name)}`);
    }
    return sql.replace(RELATIONS, (text, keyword: string, name: string) =>
      own.has(name) ? `${keyword} ${own.get(name) ?? ''}` : text,
    );
  };
  return {
    dialect: engine.dialect,
    query: async (sql) => engine.query(await renamed(sql)),
    scan: async (sql, take) => engine.scan(await renamed(sql), take),
    columns: async (request) =>
      engine.columns({ ...request, from: (await renamed(`FROM ${request.from}`)).slice('FROM '.length) }),
    defineView: async (name, sql) => define(name, await renamed(sql)),
    defineTable: (name, table) => engine.defineTable(name, table),
    writeParquet: async (sql, path) => engine.writeParquet(await renamed(sql), path),
    close: () => engine.close(),
  };
}
