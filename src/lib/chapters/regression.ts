// What notebooks/04_regression.ipynb imports.
export { residualChart, segmentErrorChart } from '../charts/regression/error-charts.js';
export { fitChart } from '../charts/regression/fit-chart.js';
export { errorAgainstTimeChart, monthlyErrorChart, tuningChart } from '../charts/regression/study-charts.js';
export { comparePersonaFeatures, fitStudyModels } from '../models/study/comparisons.js';
export { busyRoutes, priceTrips } from '../models/study/examples.js';
export { tuneBoosting } from '../models/study/grid.js';
export { testOnLatestMonths } from '../models/study/latest-months.js';
export { FareStudy } from '../models/study/study.js';
export { TARGETS } from '../models/targets.js';
export { trainTarget } from '../models/training/train.js';
export * from './regression/answers.js';
export * from './regression/examples.js';
export * from './regression/saved-model.js';
export * from './regression/study.js';
