// Apart from its loader, whose declarations need TensorFlow's, which an installed taxilab lacks.

/** Where TensorFlow.js computes: a graphics card, TensorFlow's C++ library on the processor, or WebAssembly. */
export type TensorBackend = 'gpu' | 'native' | 'wasm';
