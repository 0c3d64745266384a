import { checkName, checkOptionNames, suggest } from '../../core/checks.js';
import { InputError, LacksData } from '../../core/errors.js';
import { inSentence, listOf, plural } from '../../core/format.js';
import { nearest } from '../../core/nearest.js';
import type { Selection } from '../../lake/workspace.js';
import { parseZoneId } from '../../tlc/zones/fields.js';
import { zoneOutlines } from '../../tlc/zones/outlines.js';
import { readZoneShapes } from '../../tlc/zones/read.js';
import type { Zone } from '../../tlc/zones/zone.js';
import { describeColumn } from '../../trips/measures.js';
import { stepsFrom } from '../../trips/trips.js';
import type { Chart } from '../chart.js';
import { axisTitle, styleOf, withUnit, writeNumber } from '../numbers.js';
import { checkTexts } from '../plot/options.js';
import { type Key, keyOf, keyText, variableOf } from '../plot/variable.js';
import { sourceOf } from '../source-line.js';
import { readTable, type TableLike } from '../tabular.js';
import { choropleth, leadersOf, nameOf } from './choropleth.js';
import { nameClasses, numberClasses } from './classes.js';

export interface ZoneMapOptions {
  /** The column of zones' IDs or names. */
  zone: string;
  /** The column to colour by: numbers, or a few names. */
  value: string;
  title?: string;
  subtitle?: string;
  alt?: string;
  source?: string;
}

const OPTIONS = ['zone', 'value', 'title', 'subtitle', 'alt', 'source'] as const;

/** The IDs that a cell means. A few names belong to several. */
function idsOf(zones: readonly Zone[], cell: unknown): number[] {
  if (typeof cell !== 'string') return typeof cell === 'number' ? [cell] : [];
  const wanted = cell.trim().toLowerCase();
  const id = parseZoneId(wanted) ?? parseZoneId(wanted.replace(/^zone /, ''));
  const ids =
    id === undefined ? zones.filter(({ name }) => name.toLowerCase() === wanted).map((zone) => zone.id) : [id];
  if (ids.length > 0 || wanted === '' || wanted === 'unknown') return ids;
  const names = zones.map(({ name }) => name);
  throw new InputError(
    `No zone is called "${cell}".`,
    nearest(cell, names) ? suggest(cell, names) : 'Give zones by ID or by their whole names.',
  );
}

/** Each drawn zone's value, and how many rows with a value have no shape to go in. */
function byZone(zones: readonly Zone[], drawn: Set<number>, cells: unknown[], keys: Key[]) {
  const values = new Map<number, number | string>();
  let unplaced = 0;
  keys.forEach((key, row) => {
    if (key === null) return;
    const ids = idsOf(zones, cells[row]).filter((id) => drawn.has(id));
    if (ids.length === 0) unplaced++;
    for (const id of ids) {
      if (values.has(id)) {
        throw new InputError(
          `The table has several rows for ${nameOf(zones, id)}.`,
          'Give one for each zone, as GROUP BY does.',
        );
      }
      values.set(id, key);
    }
  });
  return { values, unplaced };
}

/** A map of the taxi zones, coloured by a column of a table that has a row for each. `trips` gives the shapes. */
export async function zoneMap(trips: Selection, table: TableLike, options: ZoneMapOptions): Promise<Chart> {
  const workspace = stepsFrom(trips).whole;
  const data = readTable('zoneMap', table);
  checkOptionNames('zoneMap', options, OPTIONS);
  checkTexts('zoneMap', options, OPTIONS);
  const { zones, zoneFiles } = workspace;
  if (data.size === 0) throw new LacksData('There are no rows to map.', 'Check the query that gave them.');
  const [cells, raw] = (['zone', 'value'] as const).map((option) => {
    if (!options[option])
      throw new InputError(`zoneMap needs ${option}.`, `Give one of the columns: ${listOf(data.names, 'or')}.`);
    return data.column(checkName('column', options[option], data.names));
  });
  if (zoneFiles.shapes === undefined) {
    throw new LacksData('The map needs the zones’ shapes.', 'Give --zones the folder that holds TLC’s taxi_zones.zip.');
  }
  const outlines = zoneOutlines((await readZoneShapes(zoneFiles.shapes)).shapes);
  const variable = variableOf(options.value, raw);
  const keys = raw.map((value) => keyOf(variable, value));
  const { values, unplaced } = byZone(zones, new Set(outlines.map(({ id }) => id)), cells, keys);
  if (values.size === 0) {
    throw new LacksData(
      `No zone on the map has a value of ${options.value}.`,
      `Check that ${options.zone} holds zones.`,
    );
  }

  const { label } = describeColumn(options.zone);
  const {
    title = `${variable.label} by ${label.endsWith('zone') ? inSentence(label) : 'zone'}`,
    source = sourceOf(workspace),
  } = options;
  const subtitle = [
    options.subtitle,
    unplaced > 0 && `Not shown: ${plural(unplaced, 'zone')} with no place on the map.`,
  ]
    .filter(Boolean)
    .join(' ');
  const opening = `A map of ${plural(values.size, 'taxi zone')}, coloured by ${inSentence(variable.label)}.`;
  const shared = { outlines, zones, label: axisTitle(variable) };
  if (variable.type !== 'number') {
    const names = new Map([...values].map(([id, key]) => [id, keyText(variable, key)]));
    const classes = nameClasses([...names.values()]);
    const alt = options.alt ?? `${opening} The commonest is ${classes.legend[0].label}.`;
    return choropleth(
      { title, subtitle, alt, source },
      { ...shared, maps: [{ values: names }], classes, write: String },
    );
  }
  const numbers = new Map([...values].map(([id, key]) => [id, Number(key)]));
  const style = styleOf(variable.format, [...numbers.values()]);
  const write = (value: number) => variable.words?.(value) ?? writeNumber(value, style);
  // A break is a round number, which needs no trailing zeros.
  const classes = numberClasses([...numbers.values()], (value) => write(value).replace(/\.0+(?=%?$)/, ''));
  const leaders = leadersOf(numbers).map(
    ([id, value]) => `${nameOf(zones, id)} (${withUnit(write(value), variable.unit)})`,
  );
  const alt = options.alt ?? opening + (leaders.length > 0 ? ` Highest: ${listOf(leaders)}.` : '');
  return choropleth({ title, subtitle, alt, source }, { ...shared, maps: [{ values: numbers }], classes, write });
}
