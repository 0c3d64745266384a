import { byService } from '../../../trips/groups.js';
import type { ZoneMap } from '../questions/zone-map.js';
import { SERVICE_NAMES } from '../../../tlc/services.js';
import type { ZoneShape } from '../../../tlc/zones/zone.js';
import type { Chart } from '../../../charts/chart.js';
import { defineChart } from '../../../charts/define-chart.js';
import { withShares } from './hours.js';

/** The map's classes, busiest first, each with the least share of a service's pickups that it takes. */
const CLASSES = [
  { from: 0.03, label: '3% or more', color: '#0c2461' },
  { from: 0.01, label: '1–3%', color: '#2166ac' },
  { from: 0.003, label: '0.3–1%', color: '#41a6c4' },
  { from: 0.001, label: '0.1–0.3%', color: '#7fcdbb' },
  { from: 0.0001, label: '0.01–0.1%', color: '#c7e9b4' },
  { from: Number.MIN_VALUE, label: 'Under 0.01%', color: '#f7f3cf' },
  { from: 0, label: 'None', color: '#e1e4e8' },
];

/** Outlines are stored as whole numbers up to this, two to a pixel, which keeps the chart small. */
const GRID = 960;

/** A map for each service, of each zone's share of its pickups. */
export function zoneMapChart({ pickups, outlines }: ZoneMap): Chart {
  const services = byService(pickups);
  const shares = withShares(services);
  const onGrid = gridOf(outlines);
  const zones = outlines.map(({ id, polygons }) => {
    const own = shares.filter((zone) => zone.pickup_zone_id === id);
    return {
      type: 'MultiPolygon',
      coordinates: polygons.map((rings) => rings.map((ring) => ring.map(onGrid))),
      name: own.at(0)?.pickup_zone ?? `Zone ${id}`,
      ...Object.fromEntries(own.map(({ service, share }) => [service, Number(share.toPrecision(3))])),
    };
  });
  const side = services.length === 1 ? GRID / 2 : GRID / 3.2;
  const text = {
    title: 'Where trips start',
    subtitle: 'Each zone’s share of the service’s pickups.',
    alt: 'For each service, a map of the taxi zones, shaded by their share of its pickups.',
  };
  const title = 'Share of pickups';
  const scale = { domain: CLASSES.map(({ label }) => label), range: CLASSES.map(({ color }) => color) };
  return defineChart(text, {
    // As text, since a notebook would give each coordinate a line of its own.
    data: { values: JSON.stringify(zones), format: { type: 'json' } },
    columns: 2,
    concat: services.map(([{ service }]) => ({
      title: { text: SERVICE_NAMES[service], fontSize: 12, frame: 'group' },
      width: side,
      height: side,
      transform: [
        { calculate: `datum.${service} || 0`, as: 'share' },
        {
          calculate: `${CLASSES.map(({ from, label }) => `datum.share >= ${from} ? '${label}' : `).join('')}''`,
          as: 'class',
        },
      ],
      projection: { type: 'identity', scale: side / GRID, translate: [0, 0] },
      mark: { type: 'geoshape', stroke: 'white', strokeWidth: 0.4 },
      encoding: {
        color: { field: 'class', type: 'nominal', title, scale, legend: { symbolType: 'square', symbolSize: 160 } },
        tooltip: [
          { field: 'name', title: 'Zone' },
          { field: 'share', type: 'quantitative', title, format: '.2%' },
        ],
      },
    })),
  });
}

/** An equirectangular projection onto the grid. Over one city it is true to shape. */
function gridOf(outlines: readonly ZoneShape[]): (point: [number, number]) => [number, number] {
  const points = outlines.flatMap(({ polygons }) => polygons.flat(2));
  const [[west, east], [south, north]] = [0, 1].map((axis) => {
    const sorted = points.map((point) => point[axis]).sort((a, b) => a - b);
    return [sorted[0], sorted[sorted.length - 1]];
  });
  const squeeze = Math.cos(((south + north) / 2) * (Math.PI / 180));
  const scale = GRID / Math.max((east - west) * squeeze, north - south);
  return ([x, y]) => [Math.round((x - west) * squeeze * scale), Math.round((north - y) * scale)];
}
