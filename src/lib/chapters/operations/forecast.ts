// What the test of the forecast shows, and what it doesn't.
import { decimal, percent, plural } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import { ranked } from '../../trips/groups.js';
import { isClear } from '../../trips/resample.js';
import { type DemandForecast, isThin, tripsPerCell } from './questions/forecast.js';
import { noClearGap, ofEachService, SERVICE_WORDS } from './words.js';

export function forecastNote(forecasts: readonly DemandForecast[]): Markdown {
  return ofEachService(forecasts, ([forecast]) => {
    const { testFrom, testTo, zones, smoothed, lastWeek } = forecast;
    const tested = md`From ${testFrom} to ${testTo}, ${plural(zones, 'zone')} averaged ${decimal(tripsPerCell(forecast), 3)} pickups an hour each`;
    if (isThin(forecast)) return md`${tested}: too few for a forecast by zone and hour to mean much.`;
    const errors = ({ mae, rmse }: typeof smoothed) => `${decimal(mae, 3)} (RMSE ${decimal(rmse, 3)})`;
    return md`${tested}. The smoothed forecast missed by ${errors(smoothed)} on average, and last week’s count by ${errors(lastWeek)}.`;
  });
}

export function forecastAnswer(forecasts: readonly DemandForecast[]): Markdown | false {
  const usable = forecasts.filter((forecast) => !isThin(forecast) && forecast.lastWeek.rmse > 0);
  const forecast = ranked(usable, ({ trips }) => trips).at(0);
  if (forecast === undefined) return false;
  const { service, change, smoothed } = forecast;
  const [least, most] = [change.low, change.high]
    .map(Math.abs)
    .sort((a, b) => a - b)
    .map((end) => percent(end, 0));
  const lead = md`Averaging earlier weeks forecasts a zone’s hourly ${SERVICE_WORDS[service]} pickups with an error (RMSE)`;
  const size = `${percent(Math.abs(change.value), 0)} ${change.value > 0 ? 'higher' : 'lower'}`;
  return joinMarkdown([
    isClear(change)
      ? md`${lead} **${size}** than repeating last week (95% interval ${least} to ${most}).`
      : md`${lead} ${size} than repeating last week, which is ${noClearGap(change)}.`,
    md`Its mean miss is still ${percent(smoothed.mae / tripsPerCell(forecast), 0)} of the mean count.`,
  ]);
}
