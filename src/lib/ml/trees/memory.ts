import { MAX_KERNEL_BYTES } from '../kernels/team.js';
import { recordBytes } from './layout.js';

/** Set aside for histograms, nodes, the trees and the workers themselves. */
const FIXED_BYTES = 128 * 2 ** 20;

/** A target, a score, two places in the orders, and a share of the block's spans. */
const BOOKKEEPING_BYTES = 4 + 8 + 4 + 1;

/** Up to a quarter of the features may have more than 256 bins, and take two bytes. */
const BYTES_PER_BIN = 1.25;

/**
 * How many rows can be binned and fitted within a budget, and within the 4 GiB that kernels can address.
 * The budget covers the binned dataset and the fit, but not the caller's own columns of floats.
 */
export function rowsThatFit(featureCount: number, budgetBytes: number): number {
  const binned = BYTES_PER_BIN * featureCount;
  const inKernels = binned + recordBytes(featureCount) + BOOKKEEPING_BYTES;
  const rows = Math.min(
    (budgetBytes - FIXED_BYTES) / (binned + inKernels),
    (MAX_KERNEL_BYTES - FIXED_BYTES) / inKernels,
  );
  return Math.max(0, Math.floor(rows));
}
