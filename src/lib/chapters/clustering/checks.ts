import { table, type TextTable } from '../../charts/table.js';
import { count, decimal, money, percent, plural } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import type { TensorBackend } from '../../ml/cluster/tensor-backend.js';
import type { PersonaShift, PersonaStability } from './studies/stability.js';
import type { TensorCheck } from './studies/tensor-check.js';
import { measureColumns } from './measures.js';

/** A persona is called stable if its centroid never moves by more than this share of the way to its neighbour. */
const STABLE_SHARE = 0.25;

const BACKEND_NAMES: Record<TensorBackend, string> = {
  gpu: 'a GPU',
  native: 'its native back end, on the processor',
  wasm: 'its WebAssembly back end',
};

export function stabilityTable({ personas }: PersonaStability): TextTable {
  return table(personas, {
    Persona: ({ name }) => name,
    ...measureColumns<PersonaShift>(({ low, high }, format) => `${format(low)}–${format(high)}`, 2),
    'Mean shift': ({ meanShift }) => decimal(meanShift, 3),
    'Gap to neighbour': ({ gap }) => decimal(gap, 2),
  });
}

export function stabilityAnswer({ personas, meanShift, resamples, trips, standardised }: PersonaStability): Markdown {
  const drift = ({ largestShift, gap }: PersonaShift) => (gap ? largestShift / gap : 0);
  const loosest = personas.reduce((a, b) => (drift(b) > drift(a) ? b : a));
  return joinMarkdown([
    md`The personas are **${drift(loosest) <= STABLE_SHARE ? 'stable' : 'not all stable'}**: over
${plural(resamples, 'resample')} of ${plural(trips, 'trip')}, a centroid moves by ${decimal(meanShift, 3)}
${standardised ? 'standard deviations' : 'raw units'} on average.`,
    drift(loosest) > 0 &&
      md`The least steady, the ${loosest.name.toLowerCase()}, moves by up to ${percent(drift(loosest))} of the gap to its
nearest neighbour.`,
  ]);
}

/** @deprecated `tensorNote` gives the result. */
export function tensorTable({ clusters }: TensorCheck): TextTable {
  return table(clusters, {
    Cluster: ({ name }) => name,
    'Trips, kernel': ({ kernel }) => count(kernel.trips),
    'Trips, tensors': ({ tensor }) => count(tensor.trips),
    'Fare, kernel': ({ kernel }) => money(kernel.centroid.fare),
    'Fare, tensors': ({ tensor }) => money(tensor.centroid.fare),
  });
}

export function tensorNote({ backend, trips, clusters }: TensorCheck): Markdown {
  const gap = Math.max(...clusters.map(({ kernel, tensor }) => Math.abs(kernel.trips - tensor.trips)));
  const sizes = gap === 0 ? 'have the same sizes' : `differ in size by at most ${plural(gap, 'trip')}`;
  return md`TensorFlow.js ran on **${BACKEND_NAMES[backend]}**. On ${plural(trips, 'trip')}, its clusters and the
kernel's ${sizes}.`;
}
