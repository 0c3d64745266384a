// A selection as a view in the engine.

import { InputError } from '../core/errors.js';
import { fingerprint } from '../core/fingerprint.js';
import type { Engine } from '../engine/engine.js';
import { SILVER_SCHEMA } from '../lake/silver-schema.js';
import { columnNamed, columnsOf, findColumn } from './columns.js';
import { defineFixedTables } from './fixed-tables.js';
import { prepareJoin } from './join/join.js';
import { betweenSql } from './period.js';
import { explainingSql } from './sql-faults.js';
import { describeStep, type Step } from './steps.js';
import type { PreparedStep, Session, View } from './view-types.js';

const defined = new WeakMap<Engine, Map<string, View>>();

/** The view of a relation that has silver's columns, with no step applied. */
export async function baseView({ engine }: Session, name: string): Promise<View> {
  const views = defined.get(engine) ?? new Map<string, View>();
  const view = views.get(name) ?? {
    name,
    key: '',
    columns: await columnsOf(engine, name),
    over: (relation) => relation,
  };
  defined.set(engine, views.set(name, view));
  return view;
}

/** Applies a step to a view, which checks its SQL. Only a join reads any trips. */
export async function applyStep(session: Session, from: View, step: Step): Promise<View> {
  const { engine, task } = session;
  const prepared = step.kind === 'join' ? await prepareJoin(session, from, step) : prepare(engine, from, step);
  const key = fingerprint([from.key, from.name, prepared.key]);
  const name = `trips_${key}`;
  const known = defined.get(engine)?.get(name);
  if (known) return known;
  const context = { what: `Selecting the trips ${describeStep(step)}`, task };
  const columns = await explainingSql(
    { ...context, columns: [...from.columns, ...(prepared.columns ?? [])] },
    async () => {
      if ('sql' in step) await defineFixedTables(engine, step.sql);
      await prepared.define?.();
      await engine.defineView(name, prepared.over(from.name));
      return columnsOf(engine, name);
    },
  );
  const over = (relation: string) => `(${prepared.over(from.over(relation))})`;
  const view = { name, key, columns, made: { step, from }, over };
  defined.get(engine)?.set(name, view);
  return view;
}

/** The steps that made a view, each with the view that it gave, from first to last. */
export function historyOf(view: View): { step: Step; from: View; view: View }[] {
  return view.made ? [...historyOf(view.made.from), { ...view.made, view }] : [];
}

/** True of a column that `derive` or `join` added. */
export function isAdded({ name }: { name: string }): boolean {
  return !Object.hasOwn(SILVER_SCHEMA, name);
}

function prepare({ dialect }: Engine, from: View, step: Exclude<Step, { kind: 'join' }>): PreparedStep {
  // The line break ends any comment in the user's SQL.
  const filter = (sql: string) => ({
    key: step,
    over: (relation: string) => `SELECT * FROM ${relation} AS trips WHERE (${sql}\n)`,
  });
  switch (step.kind) {
    case 'where':
      return filter(step.sql);
    case 'between':
      return filter(betweenSql(step.from, step.to));
    case 'known': {
      const names = step.columns.map((name) => dialect.identifier(columnNamed(from.columns, name).name));
      return filter(['true', ...names.map((name) => `${name} IS NOT NULL`)].join(' AND '));
    }
    case 'derive': {
      if (step.name.trim() === '' || findColumn(from.columns, step.name)) {
        throw new InputError(
          `The trips can't be given a new column named "${step.name}".`,
          'Choose a name that they lack.',
        );
      }
      const column = `(${step.sql}\n) AS ${dialect.identifier(step.name)}`;
      return { key: step, over: (relation) => `SELECT *, ${column} FROM ${relation} AS trips` };
    }
  }
}
