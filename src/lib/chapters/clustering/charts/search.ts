import { plural } from '../../../core/format.js';
import type { PersonaSearch } from '../studies/search.js';
import type { Chart } from '../../../charts/chart.js';
import { lineChart } from '../../../charts/line-chart.js';

/** @deprecated Give `plot` the search's `grid`. */
export function silhouetteChart({ grid, trips, best }: PersonaSearch): Chart {
  const squared = `Squared distance (${plural(trips.scored, 'trip')})`;
  const euclidean = `Euclidean distance (${plural(trips.paired, 'trip')})`;
  const rows = grid
    .flatMap(({ k, squaredSilhouette, silhouette }) => [
      { k, score: squaredSilhouette, kind: squared },
      { k, score: silhouette, kind: euclidean },
    ])
    .filter(({ score }) => score !== null);
  const lowest = Math.min(0, ...rows.map(({ score }) => score ?? 0));
  return lineChart(rows, {
    title: 'Silhouette by number of clusters',
    subtitle: 'Higher is better. Near 1, trips lie much closer to their own cluster than to the next.',
    alt: `Line chart of the squared and the Euclidean silhouette at each k. The squared one is highest at k = ${best}.`,
    x: { field: 'k', title: 'Clusters (k)', format: 'count', ticks: grid.map(({ k }) => k) },
    y: { field: 'score', title: 'Mean silhouette', format: 'precise', domain: [lowest, 1] },
    series: { field: 'kind', title: 'Measured by' },
  });
}
