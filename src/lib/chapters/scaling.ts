// What the notebook 08_scaling imports.
export { compareBackEnds } from '../analysis/scaling/back-ends.js';
export { measureScaling } from '../analysis/scaling/measure-scaling.js';
export { errorAgainstTimeChart } from '../charts/regression/study-charts.js';
export { backEndChart, stageMemoryChart, stageTimeChart } from '../charts/scaling/cost-charts.js';
export { partitionsChart, rowsChart, strongScalingChart, weakScalingChart } from '../charts/scaling/curve-charts.js';
export { trainingCosts } from '../models/scaling/training-costs.js';
export { TARGETS } from '../models/targets.js';
export { backEndAnswer, stageAnswer, timedStages, trainingAnswer } from './scaling/costs.js';
export { machineNote, partitionsNote, rowsNote, threadsAnswer, weakNote } from './scaling/curves.js';
