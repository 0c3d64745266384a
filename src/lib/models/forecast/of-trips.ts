// Pickups by service, zone and hour.
import { dateOf, dayOf } from '../../core/days.js';
import { plural } from '../../core/format.js';
import { requireColumns } from '../../lake/require-columns.js';
import type { Workspace } from '../../lake/workspace.js';
import type { Service } from '../../tlc/services.js';
import { periodOf } from '../../trips/period.js';
import { stepsFrom } from '../../trips/trips.js';
import { type Counts } from './counts.js';
import { LONGEST_LULL, withGaps } from './gaps.js';
import { type Group, MOST_DAYS } from './group.js';

/** What a day of all zones takes, as it is read, held and smoothed. */
const DAY_BYTES = 265 * 24 * 24;
const NO_ZONE = -1;

/** The days of counts that fit in a quarter of the memory budget. */
export const daysThatFit = ({ memoryBytes }: Workspace) => Math.min(MOST_DAYS, Math.floor(memoryBytes / 4 / DAY_BYTES));

const counted = new WeakMap<Workspace['engine'], Promise<Group[]>>();

/** A group for each service that has dated trips. The rows of `demand` are counted once for each selection. */
export function groupsOfTrips(workspace: Workspace): Promise<Group[]> {
  requireColumns(workspace, 'Counting pickups by day', 'pickup_at');
  const groups = counted.get(workspace.engine) ?? countServices(workspace);
  counted.set(workspace.engine, groups);
  groups.catch(() => counted.delete(workspace.engine));
  return groups;
}

interface Span {
  service: Service;
  earliest: string;
  latest: string;
  trips: number;
  timed: number;
}

const SPANS = `SELECT service, CAST(min(pickup_at) AS DATE) AS earliest, CAST(max(pickup_at) AS DATE) AS latest,
  count(*) AS trips, count(pickup_hour) AS timed
  FROM demand WHERE pickup_at IS NOT NULL GROUP BY service ORDER BY service`;

async function countServices(workspace: Workspace): Promise<Group[]> {
  const { whole, steps } = stepsFrom(workspace);
  const spans = await workspace.query<Span>(SPANS);
  const ends = steps.flatMap((step) => (step.kind === 'between' && step.to ? dayOf(periodOf(step.to).end) : []));
  const groups: Group[] = [];
  for (const span of spans) {
    let end = dayOf(span.latest) + 1;
    if (workspace.selection) {
      // A thin selection can't tell where the records end: its last trip may come days before, or be a stray.
      const around = { ...span, earliest: dateOf(end - 2 * LONGEST_LULL) };
      const { counts } = await countService(whole, around, end + 2 * LONGEST_LULL);
      if (counts.days > 0) end = Math.min(counts.firstDay + counts.days, end + LONGEST_LULL, ...ends);
    }
    groups.push(await countService(workspace, span, Math.max(end, dayOf(span.earliest) + 1)));
  }
  return groups;
}

async function countService(workspace: Workspace, { service, earliest, trips, timed }: Span, end: number) {
  const { engine, zones } = workspace;
  const firstDay = Math.max(dayOf(earliest), end - daysThatFit(workspace));
  const [days, slots] = [end - firstDay, 2 * timed > trips ? 24 : 1];
  const { rows, columns } = await engine.columns({
    select: { zone: 'zone', step: 'step', trips: 'trips' },
    from: `(SELECT coalesce(pickup_zone_id, ${NO_ZONE}) AS zone, count(*) AS trips,
        floor(${engine.dialect.epochSeconds('pickup_at')} / ${86_400 / slots}) - ${firstDay * slots} AS step
      FROM demand WHERE service = '${service}' AND pickup_at >= TIMESTAMP '${dateOf(firstDay)} 00:00:00'
        AND pickup_at < TIMESTAMP '${dateOf(end)} 00:00:00' ${slots > 1 ? 'AND pickup_hour IS NOT NULL' : ''} GROUP BY ALL)`,
  });
  const ids = [...new Set(rows > 0 ? columns.zone : [NO_ZONE])].sort((a, b) => a - b);
  const places = new Map(ids.map((id, at) => [id, at]));
  const counts: Counts = { firstDay, days, slots, series: ids.map(() => new Float32Array(days * slots)) };
  const hasRow = new Uint8Array(days * slots);
  for (let row = 0; row < rows; row++) {
    counts.series[places.get(columns.zone[row]) ?? 0][columns.step[row]] = columns.trips[row];
    hasRow[columns.step[row]] = 1;
  }
  const nameOf = (id: number) => zones.find((zone) => zone.id === id)?.name ?? (id < 0 ? 'No zone' : `Zone ${id}`);
  const notes = [
    slots === 1 && 'The trips have no time of day, so whole days are counted.',
    slots > 1 && timed < trips && `It leaves out ${plural(trips - timed, 'trip')} with no time of day.`,
    firstDay > dayOf(earliest) && `Trips before ${dateOf(firstDay)} are not used.`,
  ];
  return {
    key: { service },
    counts: withGaps(counts, (step) => hasRow[step] === 1),
    series: ids.map((id) => ({ key: { pickup_zone_id: id === NO_ZONE ? null : id }, name: nameOf(id) })),
    notes: notes.filter((note) => note !== false),
  };
}
