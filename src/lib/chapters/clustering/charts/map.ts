import { count, plural } from '../../../core/format.js';
import type { PersonaMap } from '../studies/map.js';
import { categoryTip, measureAxis, measureTip, seriesColor, type Measure } from '../../../charts/channels.js';
import type { Chart } from '../../../charts/chart.js';
import { defineChart } from '../../../charts/define-chart.js';
import { cellLayer } from '../../../charts/layers.js';
import { COLORS, PLOT } from '../../../charts/theme.js';

type Cell = PersonaMap['cells'][number];

const DISTANCE: Measure<Cell> = { field: 'distance', title: 'Distance (miles)' };
const FARE: Measure<Cell> = { field: 'fare', title: 'Fare', format: 'money' };
const TRIPS: Measure<Cell> = { field: 'trips', title: 'Trips', format: 'count' };
const PERSONA = { field: 'persona', title: 'Persona' } as const;

/** Fare against distance in cells coloured by persona, with the centroids marked. */
export function personaMapChart(
  { personas, cells, step, trips, outside }: PersonaMap,
  title = 'Fare against distance, by persona',
): Chart {
  const centroids = personas.map(({ name, centroid: { distance, fare } }) => ({ persona: name, distance, fare }));
  const color = seriesColor(centroids, PERSONA);
  const columns = color.scale.domain.join('').length > 90 ? 3 : 0;
  const beyond = outside === 0 ? '' : `, of which ${count(outside)} beyond the edges`;
  const ends = { right: `datum.distance + ${step.distance}`, top: `datum.fare + ${step.fare}` };
  const text = {
    title,
    subtitle:
      'A cell has the colour of its commonest persona, and is darker where there are more trips. ' +
      `Diamonds mark the centroids. ${plural(trips, 'trip')}${beyond}.`,
    alt: `A grid of distance and fare, coloured by ${plural(personas.length, 'persona')}, with their centroids marked.`,
  };
  return defineChart(text, {
    width: PLOT.width,
    height: 360,
    encoding: { x: measureAxis(DISTANCE), y: measureAxis(FARE) },
    layer: [
      cellLayer(cells, ends, {
        color: { ...color, legend: { ...color.legend, columns, symbolOpacity: 1, symbolType: 'square' } },
        opacity: { field: 'trips', type: 'quantitative', scale: { type: 'log', range: [0.15, 1] }, legend: null },
        tooltip: [categoryTip(PERSONA), measureTip(DISTANCE), measureTip(FARE), measureTip(TRIPS)],
      }),
      {
        data: { values: centroids },
        mark: { type: 'point', shape: 'diamond', size: 110, fill: 'white', stroke: COLORS.ink, opacity: 1 },
        encoding: { tooltip: [categoryTip(PERSONA), measureTip(DISTANCE), measureTip(FARE)] },
      },
    ],
  });
}
