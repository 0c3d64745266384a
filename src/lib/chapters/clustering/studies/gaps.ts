import type { Selection } from '../../../lake/workspace.js';
import { squaredDistance, type Points } from '../../../ml/cluster/points.js';
import { assignPersonas } from '../../../models/personas/assign.js';
import { personaSettings, type PersonaSettings } from '../../../models/personas/fit.js';
import { fitWorkspace, readSpace } from '../../../models/personas/workspace-fit.js';

/** K-means cuts any cloud into k parts. This says whether the trips themselves part where it cut. */
export interface PersonaGaps {
  /** Each persona with the next longer one. */
  borders: { names: [string, string]; verdict: 'joined' | 'gap' | 'unclear' }[];
  /** The share of trips whose distance alone gives their persona. */
  byDistance: number;
}

/** The way from one centroid to the next is cut into this many slices. */
const SLICES = 5;
/** A slice is thin if it has under this share of the trips of a slice on each side. */
const THIN = 0.5;
/** With fewer trips in some slice, a gap could be missed. */
const LEAST_TRIPS = 5;

/** Counts the sample's trips along the line between each two neighbouring centroids, and looks for a dip. */
export async function findGaps(selection: Selection, settings: PersonaSettings = {}): Promise<PersonaGaps> {
  const workspace = await selection.resolve();
  return workspace.cached('persona-gaps', personaSettings(settings), async () => {
    const { model, clusters } = await fitWorkspace(workspace, settings);
    const { raw, points } = await readSpace(workspace, settings);
    const [distance, fare, duration] = raw.columns;
    const labels = assignPersonas(model, { distance, fare, duration });
    const guesses = assignPersonas(model, { distance, duration: duration.map(() => NaN) });
    return {
      borders: model.personas.slice(1).map(({ name }, at) => ({
        names: [model.personas[at].name, name] as [string, string],
        verdict: verdictOf(slicesFrom(at, clusters.centroids, points, labels)),
      })),
      byDistance: labels.filter((label, row) => label === guesses[row]).length / labels.length,
    };
  });
}

/** The trips of cluster `at` and the next, by their place on the line between the two centroids. */
function slicesFrom(at: number, centroids: number[][], { columns }: Points, labels: Float32Array): number[] {
  const [from, to] = centroids.slice(at);
  const length = squaredDistance(from, to);
  const counts = new Array<number>(SLICES + 1).fill(0);
  labels.forEach((label, row) => {
    if (label !== at && label !== at + 1) return;
    const along = columns.reduce((sum, values, axis) => sum + (values[row] - from[axis]) * (to[axis] - from[axis]), 0);
    const slice = Math.round((SLICES * along) / length);
    if (slice >= 0 && slice <= SLICES) counts[slice]++;
  });
  return counts;
}

function verdictOf(counts: number[]): PersonaGaps['borders'][number]['verdict'] {
  const dips = counts.slice(1, -1).flatMap((trips, at) => {
    const beside = Math.min(Math.max(...counts.slice(0, at + 1)), Math.max(...counts.slice(at + 2)));
    return trips < THIN * beside ? [{ trips, beside }] : [];
  });
  // A count varies by about its square root, and a gap must be three times that deep.
  if (dips.some(({ trips, beside }) => beside - trips > 3 * Math.sqrt(beside + trips))) return 'gap';
  return dips.length === 0 && Math.min(...counts) >= LEAST_TRIPS ? 'joined' : 'unclear';
}
