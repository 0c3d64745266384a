// What the notebook 02_eda imports.
export { from, op } from 'arquero';
export { countCodes } from './eda/questions/cardinality.js';
export { correlateMeasures } from './eda/questions/correlation.js';
export { fareByDistance } from './eda/questions/fare-by-distance.js';
export { compareFences, fareQuantiles } from './eda/questions/fences.js';
export { findFlatFares } from './eda/questions/flat-fares.js';
export { histogramOf } from './eda/questions/histogram.js';
export {
  tripsByHour,
  /** @deprecated The chapter on operations has this now. */
  tripsByWeekday,
} from './eda/questions/hours.js';
export { findLongTrips } from './eda/questions/long-trips.js';
export { countRemoved } from './eda/questions/removed.js';
export { sampleFrame } from './eda/questions/sample-frame.js';
export { summariseTrips } from './eda/questions/summary.js';
export { correlationChart } from './eda/charts/correlation-chart.js';
export { fareDistanceChart } from './eda/charts/fare-distance-chart.js';
export { fenceChart } from './eda/charts/fence-chart.js';
export { histogramChart } from './eda/charts/histogram-chart.js';
export { hourChart } from './eda/charts/hour-chart.js';
export { removedChart } from './eda/charts/removed-chart.js';
export { fenceAnswer, fencesTable } from './eda/cleaning.js';
export * from './eda/frames.js';
export {
  distanceAnswer,
  leakNote,
  /** @deprecated The chart's title says it. */
  lineNote,
  longTripsNote,
} from './eda/relations.js';
export {
  removedAnswer,
  /** @deprecated The notebook counts what those rules would remove. */
  rulesNote,
  rulesTable,
} from './eda/removed.js';
export { codesTable, flatFareNote, summaryTable, typicalTripAnswer } from './eda/shape.js';
export { studyTable } from './eda/studies.js';
export { tariffTable } from './eda/tariff.js';
export {
  /** @deprecated The chapter on operations has this now. */
  hourAnswer,
  /** @deprecated The notebook asks this in SQL. */
  weekendNote,
} from './eda/time.js';
