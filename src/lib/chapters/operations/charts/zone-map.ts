import type { Chart } from '../../../charts/chart.js';
import { choropleth } from '../../../charts/map/choropleth.js';
import { classesAt } from '../../../charts/map/classes.js';
import { figure, percent } from '../../../core/format.js';
import { SERVICE_NAMES } from '../../../tlc/services.js';
import { byService, sumOf } from '../../../trips/groups.js';
import type { ZoneMap } from '../questions/zone-map.js';

const BREAKS = [0.0001, 0.001, 0.003, 0.01, 0.03];

/** A map for each service, of each zone's share of its pickups. */
export function zoneMapChart({ pickups, outlines }: ZoneMap): Chart {
  const maps = byService(pickups).map((own) => {
    const all = sumOf(own, ({ trips }) => trips);
    const values = new Map(own.map((zone) => [Number(zone.pickup_zone_id), zone.trips / all]));
    return { heading: SERVICE_NAMES[own[0].service], values };
  });
  const text = {
    title: 'Where trips start',
    subtitle: 'Each zone’s share of the service’s pickups.',
    alt: 'For each service, a map of the taxi zones, shaded by their share of its pickups.',
  };
  return choropleth(text, {
    outlines,
    zones: pickups.map((zone) => ({ id: Number(zone.pickup_zone_id), name: zone.pickup_zone, borough: '' })),
    maps,
    classes: classesAt(BREAKS, (share) => `${figure(share * 100)}%`),
    label: 'Share of pickups',
    write: (share) => percent(share, share < 0.01 ? 2 : 1),
    missing: 'None',
  });
}
