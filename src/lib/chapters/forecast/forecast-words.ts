// What the test of the forecast shows, and what the forecast says.
import { dateInWords } from '../../core/days.js';
import { table } from '../../charts/table.js';
import { count, decimal, digitsFor, percent, plural } from '../../core/format.js';
import { joinMarkdown, md } from '../../core/markdown.js';
import type { Backtest } from '../../models/forecast/backtest.js';
import type { Forecast } from '../../models/forecast/forecast.js';
import type { DataTable } from '../../trips/data-table.js';
import { sumOf } from '../../trips/groups.js';
import { isClear, resampleDays } from '../../trips/resample.js';
import { bandChart, type Step } from './charts.js';
import { pickupsOf } from './service.js';

type Week = Record<'actual' | 'forecast' | 'miss' | 'rmse' | 'smoothing_rmse' | 'last_week_rmse', number> &
  Record<'rank' | 'holidays', string | null> & { week: string };
type Score = Record<'rmse' | 'mae' | 'total_rmse', number> & { method: keyof typeof METHODS };

const METHODS = {
  forecast: 'The forecast',
  smoothing: 'A weighted mean of earlier weeks',
  last_week: 'The same time last week',
};

/** The rows of the first service. */
function rowsOf<Row>(rows: DataTable): (Row & { service: string })[] {
  const all = rows.objects() as (Row & { service: string })[];
  return all.filter(({ service }) => service === all[0].service);
}

/** How the forecast's RMSE compares with another method's, for use within a sentence. The interval resamples weeks. */
function against(weeks: Week[], other: 'smoothing_rmse' | 'last_week_rmse', name: string): string {
  const squares = weeks.map((week) => ({ ours: week.rmse ** 2, theirs: week[other] ** 2 }));
  const change = resampleDays(squares, (sums) => Math.sqrt(sums.ours / sums.theirs) - 1);
  if (!Number.isFinite(change.value)) return `no lower than ${name}`;
  const size = `${percent(Math.abs(change.value), 0)} ${change.value > 0 ? 'higher' : 'lower'} than ${name}`;
  const [least, most] = [change.low, change.high].map(Math.abs).sort((a, b) => a - b);
  if (isClear(change)) return `${size} (95% interval ${percent(least, 0)} to ${percent(most, 0)})`;
  return `${size} (no clear difference${Number.isFinite(most) ? '' : ', on so few weeks'})`;
}

export function backtestAnswer(test: Backtest) {
  const [weeks, scores, steps] = [
    rowsOf<Week>(test.weeks),
    rowsOf<Score>(test.summary),
    rowsOf<Step & Week>(test.total),
  ];
  const shown = ['usual', 'worst'].flatMap((rank) => weeks.filter((week) => week.rank === rank));
  const [usual, worst] = [shown[0], shown[shown.length - 1]];
  const unit = steps[0].time.length > 10 ? 'hour' : 'day';
  const held = new Map(
    rowsOf<{ of: string; share: number }>(test.coverage).map(({ of, share }) => [of, percent(share, 0)]),
  );
  const title = `The forecast misses by ${percent(usual.miss, 0)} ${usual === worst ? 'in the one week tested' : `in a usual week, and ${percent(worst.miss, 0)} in the worst`}`;
  const headingOf = ({ rank, week, holidays }: Week) =>
    `${usual === worst ? 'The' : rank === 'worst' ? 'The worst' : 'A usual'} week, from ${dateInWords(week)}${holidays ? `: ${holidays}` : ''}`;
  const written = (value: number) => decimal(value, digitsFor(value));
  const hasZones = scores.some(({ rmse, total_rmse }) => rmse !== total_rmse);
  const over = worst.forecast / worst.actual - 1;
  return {
    text: md`Over ${plural(weeks.length, 'week')}, the forecast of ${hasZones ? 'each zone’s ' : ''}${pickupsOf(usual.service)} by the ${unit} had an error (RMSE) ${against(weeks, 'last_week_rmse', 'repeating last week')}, and ${against(weeks, 'smoothing_rmse', 'a weighted mean of earlier weeks')}.`,
    table: table(scores, {
      Method: ({ method }) => METHODS[method],
      [hasZones ? 'RMSE, a zone' : 'RMSE']: ({ rmse }: Score) => written(rmse),
      [hasZones ? 'MAE, a zone' : 'MAE']: ({ mae }: Score) => written(mae),
      ...(hasZones && { 'RMSE, all zones': ({ total_rmse }: Score) => written(total_rmse) }),
    }),
    chart: bandChart(
      {
        title,
        subtitle: `All zones together. Orange is what came, and blue the forecast in its 90% interval. The miss is the sum of each ${unit}’s, over the week’s pickups.`,
        alt: `Actual and forecast pickups through a week. ${title}.`,
      },
      shown.map((week) => ({ heading: headingOf(week), steps: steps.filter((step) => step.week === week.week) })),
    ),
    limits: joinMarkdown([
      Number.isFinite(over) &&
        usual !== worst &&
        md`The worst week’s forecast was ${percent(Math.abs(over), 0)} too ${over > 0 ? 'high' : 'low'} in all.`,
      md`The 90% intervals held ${held.get('total') ?? ''} of the counts${hasZones ? ` of all zones together, and ${held.get('series') ?? ''} of a single zone’s` : ''}.`,
      held.has('busy series')
        ? hasZones &&
          md`Zeros are easy to hold: where a zone expected a pickup or more, they held ${held.get('busy series') ?? ''}.`
        : md`No zone ever expected a whole pickup, so these trips are too thin for a forecast by zone to mean much.`,
      ...test.notes.map((note) => md`${note}`),
    ]),
  };
}

export function forecastAnswer({ total, summary, notes }: Forecast) {
  const days = rowsOf<{ day: string; trips: number }>(summary);
  const steps = rowsOf<Step & { pickup_at: string; trips: number }>(total);
  const expected = count(Number(sumOf(days, ({ trips }) => trips).toPrecision(3)));
  const title = `About ${expected} ${pickupsOf(days[0].service)} are expected in the ${plural(days.length, 'day')} from ${dateInWords(days[0].day)}`;
  const text = {
    title,
    subtitle: 'All zones together, with the 90% interval.',
    alt: `A line of forecast pickups in a band. ${title}.`,
  };
  return {
    chart: bandChart(text, [
      { steps: steps.map(({ pickup_at, trips, low, high }) => ({ time: pickup_at, forecast: trips, low, high })) },
    ]),
    limits: joinMarkdown(notes.map((note) => md`${note}`)),
  };
}
