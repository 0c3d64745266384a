// TensorFlow.js's core, with what Danfo and the tensor k-means use: 2 MB in place of 290.
import { cpSync } from 'node:fs';
import { bundle } from '../bundle.js';

const ENTRY = `
  import '@tensorflow/tfjs-core';
  import '@tensorflow/tfjs-core/dist/public/chained_ops/register_all_chained_ops';
  import '@tensorflow/tfjs-backend-cpu';
  export * from '@tensorflow/tfjs-core';
  export * as data from '@tensorflow/tfjs-data';
  // Not at once: Danfo can't wait for a back end to start, and would be given this one.
  export const registerWasm = () => void require('@tensorflow/tfjs-backend-wasm');`;

// TensorFlow.js keeps its state on the global object, where the copy that comes with tfjs-node would meet it.
const OWN_STATE = 'var global = { __proto__: globalThis, _tfengine: undefined, _tfGlobals: undefined };';

export const inputs = ['scripts/bundle.js'];

export async function run() {
  await bundle('dist/bundled/tensorflow-licences.txt', {
    stdin: { contents: ENTRY, resolveDir: '.' },
    outfile: 'dist/bundled/tensorflow.cjs',
    mainFields: ['module', 'main'],
    banner: { js: OWN_STATE },
    // It is for a Node without `fetch`.
    external: ['node-fetch'],
  });
  for (const file of ['tfjs-backend-wasm.wasm', 'tfjs-backend-wasm-simd.wasm']) {
    cpSync(`node_modules/@tensorflow/tfjs-backend-wasm/dist/${file}`, `dist/bundled/${file}`);
  }
}
