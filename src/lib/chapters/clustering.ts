// What notebooks/03_clustering imports.
export { personaMapChart } from '../charts/personas/map.js';
export { silhouetteChart } from '../charts/personas/search.js';
export { shareChart } from '../charts/personas/shares.js';
export { mapPersonas } from '../models/personas/map.js';
export { compareMethods } from '../models/personas/methods.js';
export { profilePersonas } from '../models/personas/profile.js';
export { searchPersonas } from '../models/personas/search.js';
export { personaStability } from '../models/personas/stability.js';
export { clusterWithTensors } from '../models/personas/tensor-check.js';
export * from './clustering/checks.js';
export * from './clustering/methods.js';
export * from './clustering/personas.js';
export * from './clustering/search.js';
