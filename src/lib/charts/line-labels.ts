// Names each line at its end, so that the eye needn't travel to a legend.
import { groupsOf } from '../trips/groups.js';
import { measureAxis, seriesColor, widestOf } from './channels.js';
import type { Dates, Measure, Series } from './channels.js';
import type { Chart } from './chart.js';
import { withLayers } from './layers.js';
import { PLOT, TYPE } from './theme.js';

const LINE_HEIGHT = TYPE.label + 4;
const WIDEST = 150;
/** A name further than this from its line would be read as another's. */
const FURTHEST = 2 * LINE_HEIGHT;

/** The places nearest to those wanted, which rise, that are a line apart: pooling of adjacent violators. */
export function spreadApart(wanted: readonly number[], gap: number): number[] {
  const pools: { sum: number; size: number }[] = [];
  wanted.forEach((place, at) => {
    const pool = { sum: place - at * gap, size: 1 };
    for (let last = pools.at(-1); last && last.sum / last.size > pool.sum / pool.size; last = pools.at(-1)) {
      pool.sum += last.sum;
      pool.size += last.size;
      pools.pop();
    }
    pools.push(pool);
  });
  return pools.flatMap(({ sum, size }) => Array<number>(size).fill(sum / size)).map((place, at) => place + at * gap);
}

/** Thin letters need a darker colour than a line does. */
function darker(color: string): string {
  if (!/^#\w{6}$/.test(color)) return color;
  return color.replace(/\w\w/g, (part) =>
    Math.round(parseInt(part, 16) * 0.78)
      .toString(16)
      .padStart(2, '0'),
  );
}

interface Lines<Row> {
  x: Measure<Row> | Dates<Row>;
  y: Measure<Row>;
  series: Series<Row>;
}

/** The legend stays where the names are long or crowded, or a line stops well short of the right edge. */
export function withLineLabels<Row>(chart: Chart, rows: readonly Row[], { x, y, series }: Lines<Row>): Chart {
  const color = seriesColor(rows, series);
  const { domain, range } = color.scale;
  const xOf = (row: Row) => ('dates' in x ? Date.parse(String(row[x.field])) : Number(row[x.field]));
  const yOf = (row: Row) => Number(row[y.field]);
  const drawn = rows.filter((row) => row[y.field] != null).sort((a, b) => xOf(a) - xOf(b));
  const ends = groupsOf(drawn, (row) => row[series.field])
    .map((line) => line[line.length - 1])
    .sort((a, b) => yOf(a) - yOf(b));
  if (domain.length < 2 || ends.length !== domain.length || widestOf(domain) > WIDEST) return chart;
  const [left, right] = [xOf(drawn[0]), xOf(drawn[drawn.length - 1])];
  if (ends.some((row) => xOf(row) < right - 0.1 * (right - left))) return chart;

  const stretch = y.scale === 'log' ? Math.log : Number;
  const heights = y.domain ?? [...drawn.map(yOf), ...(y.others ?? []), ...((y.scale ?? 'zero') === 'zero' ? [0] : [])];
  const span = stretch(Math.max(...heights)) - stretch(Math.min(...heights));
  const wanted = ends.map((row) => (stretch(yOf(row)) * PLOT.height * 0.92) / (span || 1));
  const shifts = spreadApart(wanted, LINE_HEIGHT).map((place, at) => Math.round(wanted[at] - place));
  if (shifts.some((shift) => Math.abs(shift) > FURTHEST)) return chart;

  const values = ends.map((row, at) => {
    const name = row[series.field] as string | number;
    return { name, at: Number(yOf(row).toPrecision(7)), shift: shifts[at], ink: darker(range[domain.indexOf(name)]) };
  });
  const style = { align: 'left', fontSize: TYPE.label, fontWeight: 'bold', fill: { expr: 'datum.ink' } };
  const names = {
    data: { values },
    mark: { type: 'text', x: 'width', dx: 8, dy: { expr: 'datum.shift' }, ...style },
    encoding: { y: { ...measureAxis(y), field: 'at' }, text: { field: 'name' } },
  };
  const { encoding } = chart.spec as { encoding: object };
  const width = PLOT.width - Math.round(widestOf(domain) * 1.1) - 8;
  return withLayers(chart, [names], { width, encoding: { ...encoding, color: { ...color, legend: null } } });
}
