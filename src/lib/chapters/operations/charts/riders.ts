import { byService, groupsOf, ranked, sumOf } from '../../../trips/groups.js';
import { type TripGroup, isInCity } from '../questions/shared.js';
import { SERVICE_NAMES } from '../../../tlc/services.js';
import { categoryAxis, categoryTip, dataOf, measureAxis, measureTip, seriesColor } from '../../../charts/channels.js';
import type { Chart } from '../../../charts/chart.js';
import { defineChart } from '../../../charts/define-chart.js';
import { panel, panelGrid } from '../../../charts/panels.js';
import { HOURS, withShares } from './hours.js';

/** The trips of one persona that start in one hour and borough. */
export type PersonaTrips = TripGroup & { persona: string; pickup_hour: number; pickup_borough: string | null };

export interface PersonaMix {
  /** The personas' names, shortest trips first. */
  names: string[];
  cells: PersonaTrips[];
}

/** A borough with fewer trips is left out. */
const FEWEST_TRIPS = 100;

/** Each persona's share of the trips under each label. */
export function personaShares<Label>(cells: readonly PersonaTrips[], labelOf: (cell: PersonaTrips) => Label) {
  return withShares(
    groupsOf(cells, labelOf).map((group) =>
      groupsOf(group, (cell) => cell.persona).map((own) => ({
        service: own[0].service,
        persona: own[0].persona,
        label: labelOf(own[0]),
        trips: sumOf(own, (cell) => cell.trips),
      })),
    ),
  );
}

export function personaMixChart({ names, cells }: PersonaMix): Chart {
  const text = {
    title: 'The mix of personas, by hour and by borough of pickup',
    subtitle: `Boroughs with at least ${FEWEST_TRIPS} pickups, busiest first.`,
    alt: 'Stacked bars of each persona’s share of the trips, by hour and by borough.',
  };
  const share = { field: 'share', title: 'Share of trips', format: 'percent' } as const;
  const persona = { field: 'persona', title: 'Persona', order: names } as const;
  const color = seriesColor(cells, persona);
  const stacked = (shares: ReturnType<typeof personaShares>, title: string, isHours: boolean) => {
    const rows = shares.map((row) => ({ ...row, place: names.indexOf(row.persona) }));
    const label = { field: 'label', title } as const;
    const labels = isHours
      ? { ...categoryTip(label), scale: { domain: HOURS }, axis: { values: [0, 6, 12, 18] } }
      : { ...categoryAxis(rows, label), axis: { title: null } };
    const amounts = measureAxis({ ...share, domain: [0, 1], ticks: [0, 0.5, 1] });
    return defineChart(text, {
      data: dataOf(rows, label, share, persona, { field: 'place' }),
      mark: 'bar',
      encoding: {
        ...(isHours ? { x: labels, y: amounts } : { x: amounts, y: labels }),
        color,
        order: { field: 'place' },
        tooltip: [categoryTip(label), categoryTip(persona), measureTip(share)],
      },
    });
  };
  const rows = byService(cells).map((own) => {
    const by = own.length < cells.length ? `${SERVICE_NAMES[own[0].service]}, by` : 'By';
    const size = (group: PersonaTrips[]) => sumOf(group, (cell) => cell.trips);
    const boroughs = groupsOf(own, (cell) => cell.pickup_borough).filter(
      (group) => isInCity(group[0].pickup_borough ?? 'Unknown') && size(group) >= FEWEST_TRIPS,
    );
    const byHour = stacked(
      personaShares(own, (cell) => cell.pickup_hour),
      'Hour of pickup',
      true,
    );
    const byBorough = stacked(
      personaShares(ranked(boroughs, size).flat(), (cell) => cell.pickup_borough),
      'Borough',
      false,
    );
    return [
      panel(`${by} hour`, byHour, { width: 280, height: 120 }),
      ...(boroughs.length > 0 ? [panel(`${by} borough`, byBorough, { width: 160, height: 120 })] : []),
    ];
  });
  return panelGrid(text, rows);
}
