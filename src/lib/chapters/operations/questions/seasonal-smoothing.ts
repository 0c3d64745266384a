// Seasonal exponential smoothing (Winters, 1960) with no trend: each hour of the week has a level of its own.

/** For each week, oldest first, its counts. The same place in each week is the same zone and hour. */
export type Weeks = readonly Float64Array[];

export interface ForecastError {
  rmse: number;
  mae: number;
}

/** From the plain mean of all earlier weeks to the last week alone. */
const DECAYS = [1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.3, 0];

/** The next week: a weighted mean of `history`, in which each week counts `decay` times as much as the one after it. */
export function forecastWeek(history: Weeks, decay: number): Float64Array {
  const sums = new Float64Array(history[0].length);
  let weight = 0;
  for (const week of history) {
    for (let at = 0; at < sums.length; at++) sums[at] = decay * sums[at] + week[at];
    weight = decay * weight + 1;
  }
  return sums.map((sum) => sum / weight);
}

/** The error over the weeks from `first` on, each forecast from the weeks before it alone. */
export function forecastError(weeks: Weeks, first: number, decay: number): ForecastError {
  let squares = 0;
  let absolutes = 0;
  for (let week = first; week < weeks.length; week++) {
    const forecast = forecastWeek(weeks.slice(0, week), decay);
    for (let at = 0; at < forecast.length; at++) {
      squares += (forecast[at] - weeks[week][at]) ** 2;
      absolutes += Math.abs(forecast[at] - weeks[week][at]);
    }
  }
  const cells = (weeks.length - first) * weeks[0].length;
  return { rmse: Math.sqrt(squares / cells), mae: absolutes / cells };
}

/** The decay that best forecasts the last four weeks of `history`. Where nothing tells them apart, the plain mean. */
export function chooseDecay(history: Weeks): number {
  const errors = DECAYS.map((decay) => forecastError(history, Math.max(1, history.length - 4), decay).rmse);
  return DECAYS[errors.indexOf(Math.min(...errors))];
}
