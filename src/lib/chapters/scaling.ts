// What the notebook 08_scaling imports.
export { compareBackEnds } from './scaling/questions/back-ends.js';
export { measureScaling } from './scaling/questions/measure-scaling.js';
export { errorAgainstTimeChart } from '../charts/error-against-time.js';
export { backEndChart, stageMemoryChart, stageTimeChart } from './scaling/charts/cost-charts.js';
export { partitionsChart, rowsChart, strongScalingChart, weakScalingChart } from './scaling/charts/curve-charts.js';
export { trainingCosts } from '../models/training/costs.js';
export { TARGETS } from '../models/targets.js';
export { backEndAnswer, stageAnswer, timedStages, trainingAnswer } from './scaling/costs.js';
export { machineNote, partitionsNote, rowsNote, threadsAnswer, weakNote } from './scaling/curves.js';
