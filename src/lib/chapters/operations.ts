// What notebook 06 imports.
export { dailyTolls, weekdayTrips, weeklyCharges } from './operations/questions/days.js';
export { durationBins } from './operations/questions/duration-bins.js';
export { driverEarnings } from './operations/questions/earnings.js';
export { boroughFlows, busiestZonePairs, zonePickups } from './operations/questions/flows.js';
export { forecastDemand } from './operations/questions/forecast.js';
export { distanceByPassengers } from './operations/questions/passengers.js';
export { monthlySummary, yearlySummary } from './operations/questions/periods.js';
export { largeTipShares, tipShares } from './operations/questions/tip-shares.js';
export { tripMeasures } from './operations/questions/trip-measures.js';
export * from './operations/questions/zone-map.js';
export { chargesChart, forecastChart, tollsChart } from './operations/charts/calendar.js';
export { weekdayHoursChart } from './operations/charts/hours.js';
export { personaMixChart } from './operations/charts/riders.js';
export * from './operations/charts/zone-map.js';
export * from './operations/charts/zone-pairs.js';
export { binTable, driverAdvice, earningsAnswer, hourlyPay, slotTable } from './operations/advice.js';
export {
  boroughTable,
  coverageNote,
  measuresTable,
  passengersNote,
  tipShareTable,
  yearTable,
} from './operations/business.js';
export * from './operations/forecast.js';
export * from './operations/released.js';
export * from './operations/traffic.js';
export { demandByDay, demandByHour, hourlyNote } from './operations/when.js';
export * from './operations/where.js';
export * from './operations/personas.js';
export * from './operations/total.js';
