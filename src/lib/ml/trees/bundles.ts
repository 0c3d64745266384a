/** A record holds bundles in fours, as the kernel reads them. */
export const BUNDLES_AT_ONCE = 4;

/** Joint bins cost time in every node, which larger bundles wouldn't win back. */
const MAX_JOINT_BINS = 256;

/** Where a feature is counted: its bin times `stride` is part of its bundle's bin, which counts from `firstBin`. */
export interface Placement {
  bundle: number;
  firstBin: number;
  bundleBins: number;
  stride: number;
}

/**
 * Joins features with few bins into bundles, which have a bin for each combination of their members' bins. A row then
 * updates one bin for the whole bundle, and a member's own histogram is found by summing over the others.
 *
 * @param binCounts The number of bins of each feature.
 */
export function bundleFeatures(binCounts: readonly number[]) {
  const sizes: number[] = [];
  const members = binCounts.map((bins) => ({ bins, bundle: 0, stride: 1 }));
  for (const member of members.toSorted((a, b) => b.bins - a.bins)) {
    const roomy = sizes.findIndex((size) => size * member.bins <= MAX_JOINT_BINS);
    member.bundle = roomy >= 0 ? roomy : sizes.push(1) - 1;
    member.stride = sizes[member.bundle];
    sizes[member.bundle] *= member.bins;
  }

  // Bin 0 belongs to no bundle: the unused places of a record point to it.
  let totalBins = 1;
  const firstBins = sizes.map((size) => (totalBins += size) - size);
  const placements = members.map(({ bundle, stride }): Placement => ({
    bundle,
    firstBin: firstBins[bundle],
    bundleBins: sizes[bundle],
    stride,
  }));
  return { placements, bundles: sizes.length, totalBins };
}
