// What notebooks/05_explain imports.
export { beeswarmChart } from '../charts/explain/beeswarm.js';
export { dependenceChart } from '../charts/explain/dependence.js';
export { importanceChart } from '../charts/explain/importance.js';
export { limeChart } from '../charts/explain/lime.js';
export { waterfallChart } from '../charts/explain/waterfall.js';
export { compareWithLime } from '../models/explain/compare-with-lime.js';
export { explainModel } from '../models/explain/explain-model.js';
export { explainTrip } from '../models/explain/explain-trip.js';
export * from './explain/many-trips.js';
export * from './explain/one-trip.js';
