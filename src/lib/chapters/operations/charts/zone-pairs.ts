import type { Chart } from '../../../charts/chart.js';
import { heatmap } from '../../../charts/heatmap.js';
import { ranked } from '../../../trips/groups.js';
import type { ZonePair } from '../questions/flows.js';
import { FEWEST_TRIPS } from '../questions/shared.js';
import { largestService, SERVICE_WORDS } from '../words.js';

/** Of the largest service. */
export function zonePairChart(pairs: readonly ZonePair[]): Chart {
  const own = largestService(pairs);
  const [{ service, trips, pickup_zone: from, dropoff_zone: to }] = ranked(own, (pair) => pair.trips);
  const order = [...new Set(ranked(own, (pair) => -pair.dropoff_rank).map((pair) => pair.dropoff_zone))];
  const chart = heatmap(own, {
    title:
      trips < FEWEST_TRIPS
        ? 'Trips between the busiest zones'
        : `The commonest ${SERVICE_WORDS[service]} trip here is ${from === to ? `within ${from}` : `${from} to ${to}`}`,
    subtitle: 'Busiest first. Colour is on a log scale; a blank cell has no trips.',
    alt: 'A heatmap of trips from the busiest pickup zones to the busiest drop-off zones.',
    x: { field: 'dropoff_zone', title: 'Drop-off zone', order },
    y: { field: 'pickup_zone', title: 'Pickup zone' },
    value: { field: 'trips', title: 'Trips', format: 'count', scale: 'log' },
  });
  return { ...chart, spec: { ...chart.spec, height: { step: 18 } } };
}
