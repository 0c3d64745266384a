import { InputError } from '../core/errors.js';
import type { Selection, Workspace } from '../lake/workspace.js';
import type { Column } from './columns.js';
import { contextSteps, namesContext, weatherTable } from './context.js';
import { dataTable, type DataTable } from './data-table.js';
import { requireTrips } from './empty.js';
import { narrow } from './narrow.js';
import { queryColumns, type QueryScope, type QueryTable } from './query.js';
import { explainingSql } from './sql-faults.js';
import {
  betweenStep,
  deriveSteps,
  describeStep,
  joinStep,
  whereStep,
  type JoinOptions,
  type Step,
  addsColumns,
} from './steps.js';
import type { View } from './view-types.js';
import { applyStep, baseView } from './view.js';

/** Silver, or any part of it, with any columns added. Each verb gives new trips, and computes and changes nothing. */
export interface Trips extends Selection {
  /** The trips for which some SQL holds: `where("pickup_borough = 'Queens'")`. */
  where(sql: string): Trips;
  /** The pickups from one year, month or day to another, both included. With one argument, in that period. */
  between(from: string | number, to?: string | number): Trips;
  /** The trips that have a value in each of these columns. If none has, using them throws `LacksData`. */
  known(...columns: string[]): Trips;
  /** Adds columns, each from SQL that may use the earlier ones: `derive({ late: 'pickup_hour >= 22' })`. */
  derive(columns: Record<string, string>): Trips;
  /** Adds the columns of a CSV or Parquet file, a table or rows. Every trip stays, once; with no match they are null. */
  join(source: string | readonly object[] | { objects(): unknown }, options: JoinOptions): Trips;
  /** Adds each pickup's `holiday` and `holiday_kind`, and the weather of its day and hour. What is unknown is null. */
  withContext(): Trips;
  /** The weather in New York time, with a row for each day or for each hour. Without any it throws `LacksData`. */
  weather(by?: 'day' | 'hour'): Promise<DataTable>;
  /** Runs SQL in which `trips` is this selection. `silver`, `personas` and the gold tables are there too, whole. */
  sql(sql: string): Promise<DataTable>;
  /** How many trips these are. Unlike the rest, it takes an empty selection. */
  count(): Promise<number>;
}

/** The trips that gave each workspace of a selection. */
const origins = new WeakMap<Workspace['engine'], TripSteps>();

/** Another copy of taxilab, as a kernel's may be, knows trips by this. */
const MARK = Symbol.for('taxilab.trips');

export class TripSteps implements Trips {
  readonly [MARK] = true;
  private lastView?: View;
  private narrowed?: Workspace;

  /** @param whole The workspace, with no selection. */
  constructor(
    readonly whole: Workspace,
    readonly tables: readonly QueryTable[] = [],
    private readonly made?: { from: TripSteps; step: Step },
  ) {}

  where(sql: string): Trips {
    return this.after([whereStep(sql)]);
  }

  between(from: string | number, to = from): Trips {
    return this.after([betweenStep(from, to)]);
  }

  known(...columns: string[]): Trips {
    return this.after([{ kind: 'known', columns: columns.flat().map(String) }]);
  }

  derive(columns: Record<string, string>): Trips {
    return this.after(deriveSteps(columns));
  }

  join(source: unknown, options: JoinOptions): Trips {
    return this.after([joinStep(source, options)]);
  }

  withContext(): Trips {
    return this.steps.some((step) => step.kind === 'join' && step.keyedBy)
      ? this
      : this.after(contextSteps(this.whole));
  }

  weather(by: 'day' | 'hour' = 'day'): Promise<DataTable> {
    return weatherTable(this.whole, by);
  }

  async sql(sql: string): Promise<DataTable> {
    const { names, columns } = await queryColumns(await this.scope(), sql);
    return dataTable(names, columns);
  }

  async count(): Promise<number> {
    const { name, columns } = await this.view();
    const context = { what: `Counting the trips ${this.about}`, task: this.whole.task, columns };
    const sql = `SELECT count(*) AS trips FROM ${name}`;
    return (await explainingSql(context, () => this.whole.query<{ trips: number }>(sql)))[0].trips;
  }

  async resolve(): Promise<Workspace> {
    if (!this.made) return this.whole;
    this.narrowed ??= await narrow(this.whole, (await this.scope()).view, this.about);
    origins.set(this.narrowed.engine, this);
    return this.narrowed;
  }

  get steps(): Step[] {
    return this.made ? [...this.made.from.steps, this.made.step] : [];
  }

  /** Which trips these are, for use after "trips". Empty for all, whatever columns were added. */
  get about(): string {
    return this.steps
      .filter((step) => !addsColumns(step))
      .map(describeStep)
      .join(', ');
  }

  after(steps: readonly Step[]): TripSteps {
    return steps.reduce<TripSteps>((earlier, step) => {
      // The command line has no `withContext`. Columns of one's own may have the same names, so then it isn't assumed.
      const needsContext = step.kind === 'where' && namesContext(step.sql) && !earlier.steps.some(addsColumns);
      const from = needsContext ? earlier.after(contextSteps(this.whole)) : earlier;
      return new TripSteps(this.whole, this.tables, { from, step });
    }, this);
  }

  /** What a query of these trips runs in. Throws if there are none. */
  async scope(): Promise<QueryScope> {
    const view = await this.view();
    await requireTrips(this.whole, view);
    return { workspace: this.whole, view, tables: this.tables };
  }

  private async view(): Promise<View> {
    const { whole, made } = this;
    return (this.lastView ??= await (made
      ? applyStep(whole, await made.from.view(), made.step)
      : baseView(whole, 'silver')));
  }
}

export const isTrips: (value: unknown) => value is Trips = hasSteps;

function hasSteps(value: unknown): value is TripSteps {
  return typeof value === 'object' && value !== null && MARK in value;
}

/** Any selection, a workspace too, as trips that further steps can follow. */
export function stepsFrom(selection: Selection): TripSteps {
  if (hasSteps(selection)) return selection;
  const workspace = selection as Partial<Workspace> | null | undefined;
  if (workspace?.engine) return origins.get(workspace.engine) ?? new TripSteps(selection as Workspace);
  const hint =
    selection instanceof Promise ? 'Put `await` before the call that gave them.' : 'Get them from `await openTrips()`.';
  throw new InputError('The first argument must be trips, or a workspace.', hint);
}

/**
 * What is known of some trips with no scan of them. Throws if there are none.
 * `workspace` is the whole one, and `about` is for use after "trips": empty for all of silver.
 */
export async function viewOf(trips: Selection): Promise<{ workspace: Workspace; columns: Column[]; about: string }> {
  const selected = stepsFrom(trips);
  return { workspace: selected.whole, columns: (await selected.scope()).view.columns, about: selected.about };
}
