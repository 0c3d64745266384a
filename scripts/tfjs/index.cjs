// Stands in for @tensorflow/tfjs in a clone, where Danfo and tfjs-node would each bring 230 MB of layers, converters and
// WebGL that nothing here uses.

/** @type {unknown} */
const bundled = process.getBuiltinModule('node:module').createRequire(__filename)('../../dist/bundled/tensorflow.cjs');
const core = /** @type {typeof import('@tensorflow/tfjs-core')} */ (bundled);

// tfjs-node's back end calls its base class as a function.
function KernelBackend() {}
KernelBackend.prototype = core.KernelBackend.prototype;

// It also names two things of the layers as it loads, for the progress bar of `model.fit`.
module.exports = { ...core, KernelBackend, CustomCallback: Object, registerCallbackConstructor: () => undefined };
