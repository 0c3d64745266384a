import { parse } from 'csv-parse/sync';
import { InputError, messageOf } from '../../core/errors.js';
import { findFields, namedZone, parseZoneId } from './fields.js';
import type { Zone } from './zone.js';

const REMEDY = "Use TLC's taxi_zone_lookup.csv, which `taxilab download` saves.";

/** Reads TLC's zone lookup, as published or as a spreadsheet saved it. Zones come in order of ID. */
export function parseZoneLookup(text: string, path: string): Zone[] {
  const lines = text.split(/\r\n?|\n/);
  for (const delimiter of [',', ';', '\t', '|']) {
    const start = lines.findIndex((line) => Object.values(findFields(line.split(delimiter))).every((at) => at >= 0));
    if (start < 0) continue;
    const [header, ...rows] = splitRows(lines.slice(start).join('\n'), delimiter, path);
    return zonesOf(header, rows, path);
  }
  throw new InputError(`${path} is not a zone lookup: it has no header with LocationID, Borough and Zone.`, REMEDY);
}

function splitRows(text: string, delimiter: string, path: string): string[][] {
  try {
    return parse(text, { delimiter, ltrim: delimiter !== '\t', relax_column_count: true, relax_quotes: true });
  } catch (error) {
    throw new InputError(`${path} is not valid CSV (${messageOf(error)}).`, REMEDY);
  }
}

function zonesOf(header: string[], rows: string[][], path: string): Zone[] {
  const fields = findFields(header);
  const zones = new Map<number, Zone>();
  for (const row of rows) {
    const cell = (field: keyof Zone) => (row.at(fields[field]) ?? '').trim().replace(/^"(.*)"$/s, '$1');
    const isNote = row.filter((text) => text.trim() !== '').length < 2;
    const id = parseZoneId(cell('id'));
    if (id === undefined) {
      if (isNote || findFields(row).id >= 0) continue;
      throw new InputError(
        `${path} has the zone ID "${cell('id').slice(0, 40)}", which is not a whole number.`,
        REMEDY,
      );
    }
    const zone = namedZone(id, cell('borough'), cell('name'));
    const earlier = zones.get(id) ?? zone;
    if (earlier.name !== zone.name || earlier.borough !== zone.borough) {
      throw new InputError(`${path} names zone ${id} twice, and differently.`, 'Remove one of the two rows.');
    }
    zones.set(id, zone);
  }
  if (zones.size === 0) throw new InputError(`${path} lists no zones.`, REMEDY);
  if (rows.every((row) => !row.at(fields.name)?.trim())) {
    throw new InputError(`${path} names no zone: its column ${header[fields.name]} is empty.`, REMEDY);
  }
  return [...zones.values()].sort((a, b) => a.id - b.id);
}
