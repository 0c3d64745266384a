// Whose weather a file holds.

import { basename } from 'node:path';
import { grouped } from '../../../core/grouped.js';
import { count, plural } from '../../../core/format.js';
import { warn, type TaskOptions } from '../../../core/progress.js';
import type { Sheet } from '../sheet.js';

const CENTRAL_PARK = { latitude: 40.779, longitude: -73.969 };
/** Central Park, LaGuardia, JFK and Newark. */
const CITY_STATIONS = ['USW00094728', 'USW00014732', 'USW00094789', 'USW00014734'];
const FAR_KM = 50;

/** From Central Park, along the globe. NaN if the place is unknown. */
function kilometresTo(latitude: number | null, longitude: number | null): number {
  const [from, to, across] = [CENTRAL_PARK.latitude, latitude ?? NaN, (longitude ?? NaN) - CENTRAL_PARK.longitude].map(
    (degrees) => (degrees * Math.PI) / 180,
  );
  return (
    6371 * Math.acos(Math.min(1, Math.sin(from) * Math.sin(to) + Math.cos(from) * Math.cos(to) * Math.cos(across)))
  );
}

/** The rows of one station: the city's own if it is there, or else the nearest, or else the one with most. */
export function oneStation(sheet: Sheet, task: TaskOptions): Sheet {
  const ids = sheet.texts(sheet.first('station', 'station_id', 'id')).map((id) => id.replace(/^GHCND:/, ''));
  const stations = [...grouped([...ids.keys()], (row) => ids[row])].map(([id, rows]) => {
    const first = sheet.where((row) => row === rows[0]);
    const km = kilometresTo(first.numbers('latitude')[0], first.numbers('longitude')[0]);
    return { id, km, rows: rows.length, rank: [...CITY_STATIONS, id].indexOf(id) };
  });
  const [{ id, km }, ...others] = stations.sort((a, b) => a.rank - b.rank || a.km - b.km || b.rows - a.rows);
  const name = basename(sheet.path);
  if (others.length > 0)
    warn(task, `${name} holds ${plural(stations.length, 'station')}, of which only ${id} was read.`);
  if (km > FAR_KM) {
    warn(
      task,
      `The weather in ${name} is of a place ${count(km)} km from Central Park, so it may say little of the trips.`,
    );
  } else if (Number.isNaN(km) && id !== '' && !CITY_STATIONS.includes(id)) {
    warn(
      task,
      `The station ${id} in ${name} is not Central Park or an airport of the city. Check that it is near New York.`,
    );
  }
  return others.length > 0 ? sheet.where((row) => ids[row] === id) : sheet;
}
