import type { Chart } from '../../../charts/chart.js';
import { panel, panelGrid, panelWidth } from '../../../charts/panels.js';
import { timedText } from '../../../charts/timed-text.js';
import type { Scaling } from '../questions/measure-scaling.js';
import { partitionsChart, rowsChart, strongScalingChart, weakScalingChart } from './curve-charts.js';

/** All the curves as one chart. One thread gives none over threads. */
export function curvesChart({ timings, threads }: Scaling): Chart {
  const small = (heading: string, draw: typeof rowsChart) =>
    panel(heading, draw(timings), { width: panelWidth(2), height: 150 });
  const overThreads = [small('Strong scaling', strongScalingChart), small('Weak scaling', weakScalingChart)];
  const overData = [small('More rows', rowsChart), small('The SQL summary over more files', partitionsChart)];
  const text = timedText(timings, {
    title: `What more ${threads > 1 ? 'threads, ' : ''}rows and files do to the time`,
    subtitle: 'The quickest of up to five runs, on made-up rows.',
    alt: `Small charts of ${threads > 1 ? 'speed-up and efficiency against threads, and of ' : ''}seconds against rows and against files.`,
  });
  return panelGrid(text, threads > 1 ? [overThreads, overData] : [overData]);
}
