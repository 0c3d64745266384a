// What notebooks/05_explain imports.
export { beeswarmChart } from '../charts/explain/beeswarm.js';
export { dependenceChart } from '../charts/explain/dependence.js';
export { importanceChart } from '../charts/explain/importance.js';
export { limeChart } from '../charts/explain/lime.js';
export { waterfallChart } from '../charts/explain/waterfall.js';
export { compareWithLime, explainModel, explainTrip } from '../models/explain/fare-models.js';
export * from './explain/many-trips.js';
export * from './explain/one-trip.js';
export { usableFeatures } from './explain/usable-features.js';
