import { createRequire } from 'node:module';
import type * as TensorFlow from '@tensorflow/tfjs-core';
import type {} from '@tensorflow/tfjs-core/dist/public/chained_ops/register_all_chained_ops.js';
import { InputError, messageOf } from '../../core/errors.js';
import type { TensorBackend } from './tensor-backend.js';

export type Tf = typeof TensorFlow;

const require = createRequire(import.meta.url);

/** Best first. Each loader gives TensorFlow.js with its back end chosen, or throws. */
const LOADERS: Record<TensorBackend, () => Promise<Tf>> = {
  gpu: () => loadBinding('@tensorflow/tfjs-node-gpu'),
  native: () => loadBinding('tfjs-node-native'),
  async wasm() {
    const tf = require('../../../bundled/tensorflow.cjs') as Tf & { registerWasm(): void };
    tf.registerWasm();
    return choose(tf, 'wasm');
  },
};

/** Loads TensorFlow.js on the back end named, or else on the best one that works here. */
export async function loadTensorFlow(wanted?: TensorBackend): Promise<{ tf: Tf; backend: TensorBackend }> {
  const names = (Object.keys(LOADERS) as TensorBackend[]).filter((name) => wanted === undefined || name === wanted);
  let cause: unknown = 'there is no such back end';
  for (const name of names) {
    try {
      const tf = await LOADERS[name]();
      // The GPU package runs on the processor when it finds no GPU, and two bindings can't share a process.
      const onGpu = (tf.backend() as { isUsingGpuDevice?: boolean }).isUsingGpuDevice === true;
      return { tf, backend: name === 'gpu' && !onGpu ? 'native' : name };
    } catch (error) {
      cause = error;
    }
  }
  throw new InputError(
    `TensorFlow.js can't run on ${wanted ?? 'any back end'}: ${messageOf(cause).split('\n')[0]}`,
    'See "Tensor back ends" in docs/methods/clustering.md.',
    { cause },
  );
}

async function loadBinding(name: string): Promise<Tf> {
  process.env.TF_CPP_MIN_LOG_LEVEL ??= '2';
  return choose(require(name) as Tf, 'tensorflow');
}

async function choose(tf: Tf, backend: string): Promise<Tf> {
  if (!(await tf.setBackend(backend))) throw new Error(`The ${backend} back end failed to start.`);
  // On Node 23 and later the native binding loads, and fails only when it is used.
  tf.tidy(() =>
    tf
      .oneHot(tf.tensor2d([[1, 0]]).argMin(1), 2)
      .cast('float32')
      .sum(0)
      .dataSync(),
  );
  return tf;
}
