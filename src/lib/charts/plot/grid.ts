import { inSentence } from '../../core/format.js';
import { measureTip } from '../channels.js';
import { defineChart } from '../define-chart.js';
import { heatmap, valueColor } from '../heatmap.js';
import { cellLayer } from '../layers.js';
import { PLOT } from '../theme.js';
import { bandAxis, type Drawn, numberAxis, valueReading } from './axes.js';
import { type Drawing, extremes, titleBy } from './drawing.js';
import type { Gathered } from './gather.js';
import { type Bins, edgeOf, groupText } from './grouping.js';
import { binAxis } from './histogram.js';
import type { Plan } from './plan.js';

/** Vega's expression for the end of the bin that starts at a field. */
const endOf = (field: string, { width, log }: Bins) => `datum.${field} ${log ? `* ${10 ** width}` : `+ ${width}`}`;

/** A heatmap, or the density of points too many to draw. */
export function drawGrid(plan: Plan, gathered: Gathered, down: Plan['groups']['x']): Drawing {
  const across = plan.groups.x;
  const isDensity = plan.options.mark === 'point';
  const reading = valueReading(plan, gathered);
  const colorOf = () =>
    numberAxis(
      plan,
      'color',
      reading,
      gathered.cells.map(({ value }) => value),
      isDensity ? 'log' : 'fit',
    );
  const title = isDensity
    ? `${down.variable.label} against ${inSentence(across.variable.label)}`
    : titleBy(reading, plan);
  const words = (highest: string) => ({
    title,
    alt: `A heatmap of ${inSentence(titleBy(reading, plan))}. ${highest}`,
    note: isDensity ? `Darker cells hold more ${plan.profile.noun}s.` : undefined,
  });

  if (across.bins && down.bins) {
    const [xBins, yBins] = [across.bins, down.bins];
    const [x, y] = [binAxis(plan, 'x', across.variable, xBins), binAxis(plan, 'y', down.variable, yBins)];
    const color = colorOf();
    const rows = gathered.cells
      .toSorted((a, b) => Number(a.x) - Number(b.x) || Number(a.y) - Number(b.y))
      .map((cell) => ({ x: edgeOf(xBins, Number(cell.x)), y: edgeOf(yBins, Number(cell.y)), color: cell.value }));
    const named = { x: { ...x, text: groupText.bind(null, across) }, y: { ...y, text: groupText.bind(null, down) } };
    const ends = { right: endOf('x', xBins), top: endOf('y', yBins) };
    const layer = cellLayer(rows, ends, {
      x: x.encoding,
      y: y.encoding,
      color: valueColor<Drawn>(rows, color.description).color,
      tooltip: [x, y, color].map(({ description }) => measureTip(description)),
    });
    return {
      ...words(extremes(gathered.cells, color, named)),
      axes: { x, y },
      draw: (text) =>
        defineChart(text, {
          ...layer,
          mark: { ...layer.mark, stroke: 'white', strokeWidth: 0.4 },
          width: PLOT.width,
          height: PLOT.height + 50,
        }),
    };
  }

  const [x, y] = [bandAxis(plan, gathered, 'x', across, 20), bandAxis(plan, gathered, 'y', down)];
  const color = colorOf();
  const rows = gathered.cells.map((cell) => ({ x: x.place(cell.x), y: y.place(cell.y), color: cell.value }));
  // Amounts rise up the page; names, days and hours read down it.
  const order = down.bins ? y.description.order.toReversed() : y.description.order;
  return {
    ...words(extremes(gathered.cells, color, { x, y })),
    axes: { x, y },
    draw: (text) =>
      heatmap<Drawn>(rows, { ...text, x: x.description, y: { ...y.description, order }, value: color.description }),
  };
}
