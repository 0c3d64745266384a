import type { TopLevelSpec } from 'vega-lite';
import type { Chart, ChartText } from './chart.js';
import { isPlainObject } from './tabular.js';
import { wrap } from './text-width.js';
import { PAGE_WIDTH, THEME, TYPE } from './theme.js';

/** Gives any Vega-Lite specification the report's look, its title and its alt text. */
export function defineChart({ title, subtitle, alt, source }: ChartText, spec: TopLevelSpec): Chart {
  const heading = {
    text: wrap(title, { fontSize: TYPE.title, fontWeight: 'bold' }, PAGE_WIDTH),
    subtitle: subtitle ? wrap(subtitle, { fontSize: TYPE.label }, PAGE_WIDTH) : undefined,
  };
  const config = overTheme({ ...spec.config });
  const whole = { ...spec, title: title || subtitle ? heading : undefined, description: alt, config };
  const stored = JSON.parse(JSON.stringify(whole, shorten)) as object;
  return { kind: 'chart', title, alt, spec: stored, ...(source !== undefined && { source }) };
}

/** A chart that sets one thing about its axes keeps the rest of the theme's. */
function overTheme(own: Record<string, unknown>): object {
  const config: Record<string, unknown> = { ...THEME };
  for (const [key, value] of Object.entries(own)) {
    const usual = config[key];
    config[key] = isPlainObject(usual) && isPlainObject(value) ? { ...usual, ...value } : value;
  }
  return config;
}

/** Seven digits are more than a picture shows, and keep stored charts small and the same from run to run. */
function shorten(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return Number(value);
  if (typeof value !== 'number' || Number.isInteger(value)) return value;
  return Math.abs(value) < 1e4 ? Number(value.toPrecision(7)) : Number(value.toFixed(3));
}
