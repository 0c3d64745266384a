import { extname, resolve } from 'node:path';
import { codeOf, InputError, messageOf } from '../core/errors.js';
import { writeFileWhole } from '../core/files.js';
import type { Chart } from './chart.js';
import { isChart, isVegaLite, ownChart } from './own-chart.js';
import { renderChart } from './render.js';
import { credited } from './source-line.js';

/** A saved PNG has two dots to a pixel, which is sharp on a phone and in print. */
const ZOOM = 2;

/** Writes a chart, or a Vega-Lite specification, to a file whose name ends in `.svg` or `.png`. Gives its full path. */
export async function saveChart(chart: Chart | Promise<Chart> | object, path: string): Promise<string> {
  const given: unknown = await chart;
  const ready = isVegaLite(given) ? ownChart(given) : given;
  if (!isChart(ready)) {
    throw new InputError('saveChart takes a chart, then a path.', 'Give it what plot or zoneMap returns.');
  }
  const ending = typeof path === 'string' ? extname(path).toLowerCase() : '';
  if (ending !== '.svg' && ending !== '.png') {
    throw new InputError(`A chart can't be saved as "${path}".`, 'End the name with .svg or .png.');
  }
  const { svg, png } = await renderChart(credited(ready), ending === '.png' ? ZOOM : 1);
  try {
    await writeFileWhole(path, ending === '.svg' ? svg : png);
  } catch (error) {
    if (codeOf(error) === undefined) throw error;
    throw new InputError(`${path} can't be written: ${messageOf(error)}.`, 'Give another path.', { cause: error });
  }
  return resolve(path);
}
