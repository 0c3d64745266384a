// What the notebook 08_scaling imports.
export { compareBackEnds } from './scaling/questions/back-ends.js';
export { measureScaling } from './scaling/questions/measure-scaling.js';
export { errorAgainstTimeChart } from '../charts/error-against-time.js';
export { backEndChart, stageMemoryChart, stageTimeChart } from './scaling/charts/cost-charts.js';
export { curvesChart } from './scaling/charts/curve-panels.js';
export { partitionsChart, rowsChart, strongScalingChart, weakScalingChart } from './scaling/charts/curve-charts.js';
export { trainingCosts } from './scaling/questions/training.js';
export { TARGETS } from '../models/targets.js';
export { backEndAnswer, stageAnswer, stageTable, timedStages, trainingAnswer } from './scaling/costs.js';
export { curvesAnswer, machineNote, partitionsNote, rowsNote, threadsAnswer, weakNote } from './scaling/curves.js';
