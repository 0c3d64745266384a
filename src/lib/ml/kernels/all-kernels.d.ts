/** The bytes of one module with every kernel, for memory that isn't shared. scripts/steps/kernels.js writes it. */
export const ALL_KERNELS: readonly number[];
