// What notebooks/07_tips imports.
export { tipCorrelations, tipsByAmount, tipsByDistance, tipsByFare } from './tips/questions/tipping.js';
export { tipsByHour, tipsByPayment, tipsBySalesTax } from './tips/questions/tipping.js';
export { tipAmountChart } from './tips/charts/amounts.js';
export { calibrationChart } from './tips/charts/calibration.js';
export { coefficientChart } from './tips/charts/coefficients.js';
export { tipCorrelationChart } from './tips/charts/correlations.js';
export { tipByDistanceChart } from './tips/charts/distance.js';
export { tipByFareChart } from './tips/charts/fare.js';
export { gridChart } from './tips/charts/grid.js';
export { tipBySalesTaxChart } from './tips/charts/sales-tax.js';
export { tipByHourChart } from './tips/charts/week.js';
export { studyForHireTips } from './tips/studies/for-hire.js';
export { studyTaxiTips } from './tips/studies/taxi.js';
export * from './tips/habits.js';
export * from './tips/models.js';
