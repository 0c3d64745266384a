// What notebooks/07_tips imports.
export { tipCorrelations, tipsByAmount, tipsByDistance, tipsByFare } from '../analysis/tips/tipping.js';
export { tipsByHour, tipsByPayment, tipsBySalesTax } from '../analysis/tips/tipping.js';
export { tipAmountChart } from '../charts/tips/amounts.js';
export { calibrationChart } from '../charts/tips/calibration.js';
export { coefficientChart } from '../charts/tips/coefficients.js';
export { tipCorrelationChart } from '../charts/tips/correlations.js';
export { tipByDistanceChart } from '../charts/tips/distance.js';
export { tipByFareChart } from '../charts/tips/fare.js';
export { gridChart } from '../charts/tips/grid.js';
export { tipBySalesTaxChart } from '../charts/tips/sales-tax.js';
export { tipByHourChart } from '../charts/tips/week.js';
export { studyForHireTips } from '../models/tips/for-hire.js';
export { studyTaxiTips } from '../models/tips/taxi.js';
export * from './tips/habits.js';
export * from './tips/models.js';
