// Draws zones in the colours of their classes.
import type { TopLevelSpec } from 'vega-lite';
import { shortened } from '../../core/format.js';
import type { Zone, ZoneShape } from '../../tlc/zones/zone.js';
import type { Chart, ChartText } from '../chart.js';
import { defineChart } from '../define-chart.js';
import { haloed } from '../layers.js';
import { COLORS, PAGE_WIDTH, TYPE } from '../theme.js';
import type { Classes } from './classes.js';
import { airportNames, boroughNames, centreOf, GRID, onGrid, type Point } from './places.js';

export interface Choropleth<Value> {
  outlines: readonly ZoneShape[];
  zones: readonly Zone[];
  /** A map for each, with its values by zone ID. Several are drawn small, under their headings. */
  maps: { heading?: string; values: ReadonlyMap<number, Value> }[];
  classes: Classes<Value>;
  /** What the values are, and how to write one. */
  label: string;
  write: (value: Value) => string;
  /** The legend's name for a zone with no value. */
  missing?: string;
}

const NO_DATA = '#dcdfe3';
const LEADERS = 3;
const LINE = 19;

export const nameOf = (zones: readonly Zone[], id: number) =>
  zones.find((zone) => zone.id === id)?.name ?? `Zone ${id}`;

/** The zones of the highest values, without any that tie with one left out. Names have no order. */
export function leadersOf<Value>(values: ReadonlyMap<number, Value>): [id: number, value: Value][] {
  const sorted = [...values]
    .filter(([, value]) => typeof value === 'number')
    .sort(([a, x], [b, y]) => Number(y) - Number(x) || a - b);
  return sorted.slice(0, LEADERS).filter(([, value]) => value !== sorted.at(LEADERS)?.[1]);
}

function placed(values: readonly Point[], mark: object, text?: string) {
  return {
    data: { values: values.map((point) => ({ ...point, x: Math.round(point.x), y: Math.round(point.y) })) },
    mark: { x: { expr: 'datum.x' }, y: { expr: 'datum.y' }, ...mark },
    encoding: text === undefined ? {} : { text: { field: text } },
  };
}

/** The names of boroughs and airports, and the leading zones, numbered on the map and listed from `top` down. */
function nameLayers<Value>({ zones, maps, write }: Choropleth<Value>, shapes: ZoneShape[], scale: number, top: number) {
  const scaled = <Place extends Point>(place: Place) => ({ ...place, x: place.x * scale, y: place.y * scale });
  const leaders = leadersOf(maps[0].values).flatMap(([id, value], at) => {
    const own = shapes.filter((shape) => shape.id === id);
    const name = `${shortened(nameOf(zones, id), 26)}, ${write(value)}`;
    return own.length === 0 ? [] : { ...scaled(centreOf(own)), rank: at + 1, name };
  });
  const listed = leaders.map((leader, at) => ({ ...leader, x: 8, y: top + at * LINE }));
  const boroughs = boroughNames(shapes, zones).map((place) => ({ ...scaled(place), name: place.name.toUpperCase() }));
  // A name moves out from under a number.
  const clear = <Place extends Point>(place: Place) => {
    const near = leaders.find(({ x, y }) => Math.abs(x - place.x) < 45 && Math.abs(y - place.y) < 15);
    return near ? { ...place, y: near.y + 16 } : place;
  };
  const text = { type: 'text', align: { expr: 'datum.align' } };
  return [
    ...haloed(placed(boroughs.map(clear), { ...text, fontWeight: 'bold', fontSize: 12 }, 'name')),
    ...haloed(placed(airportNames(shapes).map(scaled).map(clear), { ...text, fontSize: 12 }, 'name')),
    placed([...leaders.toReversed(), ...listed], {
      type: 'circle',
      size: 210,
      opacity: 1,
      fill: 'white',
      stroke: COLORS.ink,
      strokeWidth: 1,
    }),
    placed([...leaders, ...listed], { type: 'text', fontSize: 11, fontWeight: 'bold', dy: 1 }, 'rank'),
    placed(listed, { type: 'text', align: 'left', dx: 13, dy: 1 }, 'name'),
  ];
}

export function choropleth<Value>(text: ChartText, options: Choropleth<Value>): Chart {
  const { maps, zones, classes, label, write, missing = 'No data' } = options;
  const shapes = onGrid(options.outlines);
  const features = shapes.map(({ id, polygons }) => ({
    type: 'MultiPolygon',
    coordinates: polygons,
    name: nameOf(zones, id),
    ...Object.fromEntries(
      maps.flatMap(({ values }, at) => {
        const value = values.get(id);
        const [group, written] = value === undefined ? [missing, missing] : [classes.labelOf(value), write(value)];
        return [[`class${at}`, group] as const, [`text${at}`, written] as const];
      }),
    ),
  }));
  const hasGaps = maps.some(({ values }) => shapes.some(({ id }) => !values.has(id)));
  const legend = [...classes.legend, ...(hasGaps ? [{ label: missing, color: NO_DATA }] : [])];
  const isAlone = maps.length === 1;
  const side = isAlone ? PAGE_WIDTH - 10 : PAGE_WIDTH / 2 - 10;
  const colors = { domain: legend.map((entry) => entry.label), range: legend.map(({ color }) => color) };
  // New Jersey leaves the top left corner free.
  const place = isAlone ? { orient: 'top-left', offset: 0 } : { orient: 'top', columns: 4 };
  const key = { ...place, symbolType: 'square', symbolSize: 190, symbolStrokeWidth: 0, titleFontWeight: 'bold' };
  const views = maps.map(({ heading }, at) => ({
    title: isAlone ? undefined : { text: heading, fontSize: TYPE.label, frame: 'group' },
    width: side,
    height: side,
    layer: [
      {
        projection: { type: 'identity', scale: side / GRID, translate: [0, 0] },
        mark: { type: 'geoshape', stroke: 'white', strokeWidth: 0.5 },
        encoding: {
          color: { field: `class${at}`, type: 'nominal', title: label, scale: colors, legend: key },
          tooltip: [
            { field: 'name', title: 'Zone' },
            { field: `text${at}`, title: label },
          ],
        },
      },
      ...(isAlone ? nameLayers(options, shapes, side / GRID, 36 + legend.length * 16.5) : []),
    ],
  }));
  // As text, since a notebook would give each coordinate a line of its own.
  const data = { values: JSON.stringify(features), format: { type: 'json' } };
  return defineChart(text, { data, ...(isAlone ? views[0] : { columns: 2, concat: views }) } as TopLevelSpec);
}
