import { checkWhole } from '../../../core/checks.js';
import type { Selection } from '../../../lake/workspace.js';
import { kMeans, kMeansFrom } from '../../../ml/cluster/k-means.js';
import { firstPoints } from '../../../ml/cluster/points.js';
import type { TensorBackend } from '../../../ml/cluster/tensor-backend.js';
import { tensorKMeans } from '../../../ml/cluster/tensor-k-means.js';
import { kernelOptions } from '../../../models/kernel-options.js';
import { personaSettings, type PersonaSettings } from '../../../models/personas/fit.js';
import { toMeasures, type Measures } from '../../../models/personas/model.js';
import { namePersonas } from '../../../models/personas/names.js';
import { readSpace } from '../../../models/personas/workspace-fit.js';

export interface TensorSettings extends PersonaSettings {
  /** The most trips to cluster. Default 200,000. */
  tensorSample?: number;
  /** Default: the best one that works. */
  backend?: TensorBackend;
}

interface Found {
  trips: number;
  centroid: Measures;
}

export interface TensorCheck {
  /** The one that ran. */
  backend: TensorBackend;
  trips: number;
  /** Shortest first. */
  clusters: { name: string; kernel: Found; tensor: Found }[];
}

/** Runs one k-means, from one start, in the WebAssembly kernel and in TensorFlow.js. */
export async function clusterWithTensors(selection: Selection, settings: TensorSettings = {}): Promise<TensorCheck> {
  const workspace = await selection.resolve();
  const wanted = { ...personaSettings(settings), rows: settings.tensorSample ?? 200_000, backend: settings.backend };
  checkWhole('tensorSample', wanted.rows, 1);
  return workspace.cached('persona-tensors', wanted, async () => {
    const space = await readSpace(workspace, wanted);
    const points = firstPoints(space.points, wanted.rows);
    const options = kernelOptions(workspace);
    const { centroids: start } = await kMeans(points, { ...options, k: wanted.k, iterations: 0 });
    const tensor = await tensorKMeans(points, start, { ...options, backend: wanted.backend });
    const [byKernel, byTensor] = [await kMeansFrom(points, start, options), tensor].map(({ sizes, centroids }) =>
      centroids.map((point, at) => ({ trips: sizes[at], centroid: toMeasures(space.scaler, point) })),
    );
    const clusters = namePersonas(byKernel.map(({ centroid }) => centroid))
      .map((name, at) => ({ name, kernel: byKernel[at], tensor: byTensor[at] }))
      .sort((a, b) => a.kernel.centroid.distance - b.kernel.centroid.distance);
    return { backend: tensor.backend, trips: points.rows, clusters };
  });
}
