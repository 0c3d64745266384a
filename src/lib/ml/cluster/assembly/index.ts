export { assignNearest, shortenDistances, splitCluster, sumSquares } from './k-means';
export { expect } from './mixture';
export { sumClusters, sumPairs, sumSpreads, sumSquaredSilhouettes } from './scores';
export { findUnusable } from './table';
