import { CELL, type FareByDistance } from '../questions/fare-by-distance.js';
import { BINS } from '../../../trips/measures.js';
import { money } from '../../../core/format.js';
import { measureAxis, measureTip, type Measure } from '../../../charts/channels.js';
import type { Chart } from '../../../charts/chart.js';
import { cellLayer, TRIPS_SHADE } from '../../../charts/layers.js';
import { serviceLayers } from '../../../charts/panels.js';
import { COLORS, PLOT } from '../../../charts/theme.js';

/** The most cells drawn; the emptiest go first. */
const MOST_CELLS = 1400;

type Cell = FareByDistance['cells'][number];

type Line = { service: string; base: number; perMile: number };

/**
 * The grid of distance and fare, shaded by trips, with the least-squares line.
 * @param lines The `base` and `perMile` of each `service`, to draw in the place of the grid's own.
 */
export function fareDistanceChart(grids: readonly FareByDistance[], lines?: { objects(): object[] }): Chart {
  const given = lines?.objects() as Line[] | undefined;
  const fitted = grids.map((grid) => ({
    ...grid,
    line: given ? given.find(({ service }) => service === grid.service) : grid.line,
  }));
  const only = fitted.length === 1 ? fitted[0].line : undefined;
  const all = grids.flatMap(({ cells }) => cells).filter(({ miles, fare }) => miles >= 0 && fare >= 0);
  const counts = all.map(({ trips }) => trips).sort((a, b) => b - a);
  const fewest = (counts.at(MOST_CELLS) ?? 0) + 1;
  const shown = new Set(all.filter(({ trips }) => trips >= fewest));
  const endOf = (field: 'miles' | 'fare') => Math.max(0, ...[...shown].map((cell) => cell[field]));
  const [miles, dollars] = [endOf('miles') + CELL.miles, endOf('fare') + CELL.dollars];
  const x: Measure<Cell> = { field: 'miles', title: 'Distance (miles)' };
  const y: Measure<Cell> = { field: 'fare', title: 'Fare', format: 'money' };
  const ends = { right: `datum.miles + ${CELL.miles}`, top: `datum.fare + ${CELL.dollars}` };
  const tooltip = [x, y, { field: 'trips', title: 'Trips', format: 'count' } as const].map((of) =>
    measureTip<Cell>(of),
  );
  const text = {
    title:
      only && only.perMile > 0
        ? `Each mile adds ${money(only.perMile)} to the fare, on average`
        : 'Fare against distance',
    subtitle:
      `Trips under ${BINS.distance_miles.limit} miles and ${money(BINS.fare.limit, 0)}. Darker cells hold more of them` +
      `${fewest > 1 ? `; cells with fewer than ${fewest} are left out` : ''}. The line is the least-squares fit.`,
    alt: 'A grid of distance and fare, shaded by the number of trips, with a fitted line.',
  };
  return serviceLayers(text, fitted, ({ cells, line }) => ({
    width: PLOT.width - 60,
    height: grids.length > 1 ? 190 : 340,
    encoding: {
      x: { ...measureAxis(x), scale: { domain: [0, miles], nice: false } },
      y: { ...measureAxis(y), scale: { domain: [0, dollars], nice: false } },
    },
    layer: [
      cellLayer(
        cells.filter((cell) => shown.has(cell)),
        ends,
        { color: TRIPS_SHADE, tooltip },
      ),
      {
        data: { values: line ? [0, miles].map((end) => ({ miles: end, fare: line.base + line.perMile * end })) : [] },
        mark: { type: 'line', color: COLORS.accent, strokeWidth: 1.5, clip: true },
      },
    ],
  }));
}
