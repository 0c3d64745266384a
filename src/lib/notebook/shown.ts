// What each kind of value is shown as.
import type { Chart } from '../charts/chart.js';
import { checksTable, comparisonText } from '../charts/comparison-summary.js';
import { dataTable, otherColumns, preview } from '../charts/data-table.js';
import { eventStudy } from '../charts/event-study.js';
import { importanceChart } from '../charts/explain/importance.js';
import { limeChart } from '../charts/explain/lime.js';
import { waterfallChart } from '../charts/explain/waterfall.js';
import { modelSummary } from '../charts/model-summary.js';
import { isChart, isVegaLite, ownChart } from '../charts/own-chart.js';
import { personaSummary } from '../charts/persona-summary.js';
import type { TextTable } from '../charts/table.js';
import { isPlainObject, readTable, type Tabular, tabularOf } from '../charts/tabular.js';
import { InputError } from '../core/errors.js';
import { plural } from '../core/format.js';
import { type Markdown, md } from '../core/markdown.js';
import { SILVER_SCHEMA } from '../lake/silver-schema.js';
import { isComparison } from '../models/compare/compare.js';
import type { LimeComparison, ModelExplanation, Waterfall } from '../models/explain/explanation.js';
import { isTrips, type Trips, viewOf } from '../trips/trips.js';
import { isModel } from '../models/fit.js';
import { isPersonas } from '../models/personas/own/find.js';

/** What a cell or a terminal can put out. `lines` is text whose layout is kept. */
export type Shown = Chart | TextTable | Markdown | { kind: 'lines'; text: string };

type Parts = Shown[] | Promise<Shown[]>;

const FIRST_TRIPS = 5;
const TRIP_COLUMNS = ['pickup_at', 'pickup_zone', 'dropoff_zone', 'distance_miles', 'duration_min', 'fare', 'tip'];

function isFinished(value: unknown): value is Chart | TextTable | Markdown {
  if (!isPlainObject(value)) return false;
  if (value.kind === 'markdown') return typeof value.text === 'string';
  return value.kind === 'table' ? Array.isArray(value.rows) && Array.isArray(value.columns) : isChart(value);
}

function textParts(text: string): Shown[] {
  // Markdown would join lines, and take a leading dash or number for a list.
  return [/\n|^\s*([-+=]|\d+[.)])(\s|-|$)/.test(text) ? { kind: 'lines', text } : md`${text}`];
}

function tableParts(data: Tabular): Shown[] {
  const { table, note } = preview(data);
  return [...(table ? [table] : []), ...(note === undefined ? [] : [md`${note}`])];
}

/** What the selection is and how large, and its first trips, with the columns that were added to them. */
async function tripsParts(trips: Trips): Promise<Shown[]> {
  const { workspace, about } = await viewOf(trips);
  const first = readTable(
    'show',
    await trips.sql(`SELECT * FROM trips ORDER BY pickup_at, trip_hash LIMIT ${FIRST_TRIPS}`),
  );
  const usual = TRIP_COLUMNS.map((name) =>
    name.endsWith('_zone') && workspace.zones.length === 0 ? `${name}_id` : name,
  );
  const names = [...usual, ...first.names.filter((name) => !Object.hasOwn(SILVER_SCHEMA, name)).slice(0, 6)];
  const size = await trips.count();
  const extent = size > first.size ? `The first ${first.size}, in` : 'In';
  const rest = otherColumns(first.names.filter((name) => !names.includes(name)));
  return [
    md`**${plural(size, workspace.synthetic ? 'synthetic trip' : 'trip')}**${about && ` ${about}`}.`,
    dataTable(first, names),
    md`${extent} ${plural(first.names.length, 'column')}.${rest}`,
  ];
}

/** The usual chart of each kind of explanation. */
function drawingOf(value: unknown): (() => Chart) | undefined {
  if (!isPlainObject(value) || !('yesNo' in value)) return undefined;
  const explanation: unknown = value;
  if ('models' in value) return () => importanceChart(explanation as ModelExplanation);
  if ('steps' in value) return () => waterfallChart(explanation as Waterfall);
  return 'inputs' in value ? () => limeChart(explanation as LimeComparison) : undefined;
}

/** A result such as a prediction, as one row: its lists of words are joined, and what is empty is left out. */
function rowOf(result: Record<string, unknown>): object {
  const isWords = (value: unknown) => Array.isArray(value) && value.every((item) => typeof item === 'string');
  const cells = Object.entries(result).map(
    ([name, value]) => [name, isWords(value) ? value.join('; ') : value] as const,
  );
  const filled = cells.filter(([, value]) => value != null && value !== '');
  return filled.length > 0 ? Object.fromEntries(filled) : result;
}

/** How to show a value that shows itself, and `undefined` for any other. Nothing is computed until it is called. */
export function showerOf(value: unknown): (() => Parts) | undefined {
  if (typeof value === 'string') return () => textParts(value);
  if (isModel(value)) return () => modelSummary(value);
  if (isPersonas(value)) return () => personaSummary(value);
  if (isComparison(value)) return () => partsOf([...comparisonText(value), eventStudy(value), checksTable(value)]);
  if (isPlainObject(value) && 'total' in value && Array.isArray(value.notes) && tabularOf(value.summary)) {
    // A forecast or its back-test.
    return () => partsOf([value.summary, (value.notes as string[]).join(' ')]);
  }
  const drawing = drawingOf(value);
  if (drawing) return () => [drawing()];
  if (isFinished(value)) return () => [value];
  if (isTrips(value)) return () => tripsParts(value);
  if (isVegaLite(value)) return () => [ownChart(value)];
  if (Array.isArray(value)) {
    if (value.length === 0) return undefined;
    if (value.every((item) => typeof item === 'object' && showerOf(item))) return () => partsOf(value);
  }
  const table = tabularOf(value);
  return table && (() => tableParts(table));
}

/** Values that a kernel prints exactly when they end a cell, but that `show` is asked to set for a reader. */
function otherParts(value: unknown): Shown[] {
  if (value == null || value === false) return [];
  if (typeof value === 'number' || typeof value === 'bigint') return [md`${Number(value)}`];
  if (value === true) return [md`true`];
  if (isPlainObject(value)) return tableParts(readTable('show', [rowOf(value)]));
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    return tableParts(
      readTable(
        'show',
        Array.from(value as ArrayLike<unknown>, (item) => ({ value: item })),
      ),
    );
  }
  throw new InputError(
    `show() can't show ${typeof value === 'function' ? 'a function' : 'this value'}.`,
    'It takes tables, charts, selections, models, text and numbers. Print anything else with console.log().',
  );
}

/** The outputs of some values, or of promises of them, in order. */
export async function partsOf(values: readonly unknown[]): Promise<Shown[]> {
  const parts: Shown[] = [];
  for (const value of await Promise.all(values)) parts.push(...(await (showerOf(value)?.() ?? otherParts(value))));
  return parts.filter((part) => part.kind !== 'markdown' || part.text !== '');
}
