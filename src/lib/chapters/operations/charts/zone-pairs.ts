import type { ZonePair } from '../questions/flows.js';
import type { Chart } from '../../../charts/chart.js';
import { heatmap } from '../../../charts/heatmap.js';
import { servicePanels } from '../../../charts/panels.js';

export function zonePairChart(pairs: readonly ZonePair[]): Chart {
  const text = {
    title: 'Trips between the busiest zones',
    subtitle:
      'Zones run from the busiest, at the top and on the left. Colour is on a log scale; a blank cell has no trips.',
    alt: 'For each service, a heatmap of trips from its busiest pickup zones to its busiest drop-off zones.',
  };
  return servicePanels(pairs, text, {
    colors: 'independent',
    changes: { width: 380, height: { step: 19 } },
    draw: (own) => {
      const order = [
        ...new Set(own.toSorted((a, b) => a.dropoff_rank - b.dropoff_rank).map((pair) => pair.dropoff_zone)),
      ];
      return heatmap(own, {
        ...text,
        x: { field: 'dropoff_zone', title: 'Drop-off zone', order },
        y: { field: 'pickup_zone', title: 'Pickup zone' },
        value: { field: 'trips', title: 'Trips', format: 'count', scale: 'log' },
      });
    },
  });
}
