// A Vega-Lite specification that a user wrote, as a chart.
import type { TopLevelSpec } from 'vega-lite';
import type { Chart } from './chart.js';
import { defineChart } from './define-chart.js';
import { isPlainObject, rowsOf, tabularOf } from './tabular.js';
import { PLOT } from './theme.js';

type Spec = Record<string, unknown>;

export function isChart(value: unknown): value is Chart {
  return isPlainObject(value) && value.kind === 'chart' && isPlainObject(value.spec);
}

export function isVegaLite(value: unknown): value is Spec {
  if (!isPlainObject(value)) return false;
  if (typeof value.$schema === 'string') return value.$schema.includes('vega-lite');
  if ('mark' in value) return isPlainObject(value.encoding) || isPlainObject(value.data);
  if (isPlainObject(value.spec)) return 'facet' in value || 'repeat' in value;
  return [value.layer, value.concat, value.hconcat, value.vconcat].some(
    (views) => Array.isArray(views) && views.some(isVegaLite),
  );
}

const linesOf = (text: unknown) =>
  [text]
    .flat()
    .filter((line) => typeof line === 'string')
    .join(' ');

/** Lets `data` or its `values` be any table, and gives a width to a view that would ask a page for one. */
function selfContained(key: string, value: unknown): unknown {
  if (key === 'width' && value === 'container') return PLOT.width;
  if (key === 'height' && value === 'container') return PLOT.height;
  const table = key === 'data' || (key === 'values' && !Array.isArray(value)) ? tabularOf(value) : undefined;
  if (table) return key === 'data' ? { values: rowsOf(table) } : rowsOf(table);
  if (key === 'values') return value;
  if (Array.isArray(value)) return value.map((item) => selfContained('', item));
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, selfContained(name, part)]));
}

/** The specification in the house style. Its own `config` wins, and its `description` is the alt text. */
export function ownChart(spec: Spec): Chart {
  const heading = isPlainObject(spec.title) ? spec.title : { text: spec.title };
  const title = linesOf(heading.text);
  const text = { title, subtitle: linesOf(heading.subtitle), alt: linesOf(spec.description) || title || 'A chart.' };
  return defineChart(text, selfContained('', spec) as TopLevelSpec);
}
