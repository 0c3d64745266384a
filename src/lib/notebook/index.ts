// What a notebook's cells import.
export { beeswarmChart as beeswarm } from '../charts/explain/beeswarm.js';
export { dependenceChart as dependence } from '../charts/explain/dependence.js';
export { importanceChart as importance } from '../charts/explain/importance.js';
export { limeChart } from '../charts/explain/lime.js';
export { waterfallChart as waterfall } from '../charts/explain/waterfall.js';
export { eventStudy } from '../charts/event-study.js';
export { plot } from '../charts/plot/plot.js';
export { saveChart } from '../charts/save-chart.js';
export { zoneMap } from '../charts/map/zone-map.js';
export { count, decimal, money, percent } from '../core/format.js';
export { md } from '../core/markdown.js';
export { openTrips } from './open-trips.js';
export { conclude, keyFigures, show } from './show.js';
export {
  /** @deprecated A cell needs no guard. */
  optional,
} from './show.js';
export type { DataRow, DataTable } from '../trips/data-table.js';
export type { Trips } from '../trips/trips.js';
export type { OpenTrips } from '../workbench.js';
export { compare, type Comparison } from '../models/compare/compare.js';
export { fit, type Model } from '../models/fit.js';
export { backtest, type Backtest } from '../models/forecast/backtest.js';
export { forecast, type Forecast } from '../models/forecast/forecast.js';
export { unusualDays } from '../models/forecast/unusual.js';
export { findPersonas, type Personas } from '../models/personas/own/find.js';
