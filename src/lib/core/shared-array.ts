/** Most web pages have no shared memory, and no workers of ours that would need it. */
const Memory = typeof SharedArrayBuffer === 'function' ? SharedArrayBuffer : ArrayBuffer;

/** Zeroed bytes that worker threads can read without a copy. */
export function sharedBytes(length: number): ArrayBufferLike {
  return new Memory(length);
}

/** A zeroed array that worker threads can read without a copy. */
export function sharedFloat32(length: number): Float32Array {
  return new Float32Array(sharedBytes(length * Float32Array.BYTES_PER_ELEMENT));
}

/** The built-in class of a value, such as `Float32Array`. Unlike `instanceof`, it knows the values of a notebook's cell. */
export function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

export function isShared(array: ArrayBufferView): boolean {
  return classOf(array.buffer) === Memory.name;
}
