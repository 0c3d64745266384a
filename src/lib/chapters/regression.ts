// What notebooks/04_regression.ipynb imports.
export { residualChart, segmentErrorChart } from './regression/charts/error-charts.js';
export { fitChart } from './regression/charts/fit-chart.js';
export { errorAgainstTimeChart } from '../charts/error-against-time.js';
export { monthlyErrorChart, tuningChart } from './regression/charts/study-charts.js';
export { comparePersonaFeatures, fitStudyModels } from './regression/studies/comparisons.js';
export { busyRoutes, priceTrips } from './regression/studies/examples.js';
export { tuneBoosting } from './regression/studies/grid.js';
export { testOnLatestMonths } from './regression/studies/latest-months.js';
export { errorsWithClipped } from './regression/studies/clipped.js';
export { FareStudy } from './regression/studies/study.js';
export { TARGETS } from '../models/targets.js';
export { trainTarget } from '../models/training/train.js';
export * from './regression/answers.js';
export * from './regression/examples.js';
export * from './regression/saved-model.js';
export * from './regression/persona-leak.js';
export * from './regression/released.js';
