// What notebooks/03_clustering imports.
export { personaMapChart } from './clustering/charts/map.js';
export * from './clustering/charts/search.js';
export * from './clustering/charts/shares.js';
export { findGaps } from './clustering/studies/gaps.js';
export { mapPersonas } from './clustering/studies/map.js';
export { compareMethods } from './clustering/studies/methods.js';
export { profilePersonas } from './clustering/studies/profile.js';
export { clusterTrips, scoreClusters, searchPersonas } from './clustering/studies/search.js';
export { personaStability } from './clustering/studies/stability.js';
export { clusterWithTensors } from './clustering/studies/tensor-check.js';
export { choosePersonas } from '../models/personas/view.js';
export * from './clustering/bands.js';
export * from './clustering/checks.js';
export * from './clustering/fare-finding.js';
export * from './clustering/methods.js';
export * from './clustering/personas.js';
export * from './clustering/search.js';
