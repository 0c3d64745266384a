import assert from 'node:assert/strict';
import { InputError, messageOf } from '#lib/core/errors.js';
import { kMeansFrom } from '#lib/ml/cluster/k-means.js';
import { loadTensorFlow } from '#lib/ml/cluster/load-tensorflow.js';
import type { TensorBackend } from '#lib/ml/cluster/tensor-backend.js';
import { tensorKMeans } from '#lib/ml/cluster/tensor-k-means.js';
import { assertAllClose, assertClose } from '../../support/assert.js';
import { unavailable } from '../../support/needs.js';
import { blobs, pointsOf, rowsOf } from './fixtures.js';

describe('k-means in TensorFlow.js', () => {
  const line = pointsOf([[0], [2], [4], [10], [14]]);

  for (const backend of ['native', 'wasm'] as const) {
    describe(`on the ${backend} back end`, () => {
      before(async function () {
        if (backend === 'wasm') return;
        await loadTensorFlow(backend).catch((error: unknown) => unavailable(this, messageOf(error)));
      });

      it("gives the kernel's clusters over several batches, far from the origin too", async () => {
        const points = pointsOf(rowsOf(blobs(70_000, 3, 4)).map((row) => row.map((value) => value + 1000)));
        const start = rowsOf(points).slice(0, 4);
        const kernel = await kMeansFrom(points, start, { iterations: 8 });
        const tensor = await tensorKMeans(points, start, { iterations: 8, backend });
        assert.equal(tensor.backend, backend);
        // Both round to float32, at different steps, so a few rows on a boundary may change sides.
        assertAllClose(tensor.sizes, kernel.sizes, 5);
        assertAllClose(tensor.centroids.flat(), kernel.centroids.flat(), 1e-3);
        assertClose(tensor.inertia / kernel.inertia, 1, 1e-4);
      });

      it('stops where the kernel does', async () => {
        for (const start of [[[0], [2]], [[0]]]) {
          assert.deepEqual(await tensorKMeans(line, start, { backend }), {
            ...(await kMeansFrom(line, start)),
            backend,
          });
        }
      });

      it('leaves no tensor behind, even when it is aborted', async () => {
        const { tf } = await loadTensorFlow(backend);
        const before = tf.memory().numTensors;
        const stop = new AbortController();
        const onProgress = () => {
          stop.abort();
        };
        const run = tensorKMeans(line, [[0], [2]], { backend, signal: stop.signal, onProgress });
        await assert.rejects(run, { name: 'AbortError' });
        assert.equal(tf.memory().numTensors, before);
      });
    });
  }

  it('takes a native back end before wasm, if one loads', async () => {
    const native = await loadTensorFlow('native').then(
      () => true,
      () => false,
    );
    assert.equal((await tensorKMeans(line, [[0]])).backend !== 'wasm', native);
  });

  it('refuses a back end that does not exist', async () => {
    await assert.rejects(tensorKMeans(line, [[0]], { backend: 'abacus' as TensorBackend }), InputError);
  });
});
