import type { TopLevelSpec } from 'vega-lite';
import type { Chart, ChartText } from './chart.js';
import { THEME } from './theme.js';

/** Gives any Vega-Lite specification the report's look, its title and its alt text. */
export function defineChart({ title, subtitle, alt }: ChartText, spec: TopLevelSpec): Chart {
  const heading = { text: wrap(title, 84), ...(subtitle === undefined ? {} : { subtitle: wrap(subtitle, 116) }) };
  const whole = { ...spec, title: heading, description: alt, config: { ...THEME, ...spec.config } };
  return { kind: 'chart', title, alt, spec: JSON.parse(JSON.stringify(whole, shorten)) as object };
}

/** Seven digits are more than a picture shows, and keep stored charts small and the same from run to run. */
function shorten(_key: string, value: unknown): unknown {
  return typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(7)) : value;
}

function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + word.length < width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}
