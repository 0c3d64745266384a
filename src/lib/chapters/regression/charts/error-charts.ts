import { count, percent, plural, decimal, money } from '../../../core/format.js';
import type { SegmentKind, SegmentError } from '../../../models/training/segments.js';
import { barChart } from '../../../charts/bar-chart.js';
import { measureAxis, measureTip, type Measure } from '../../../charts/channels.js';
import type { Chart } from '../../../charts/chart.js';
import { defineChart } from '../../../charts/define-chart.js';
import { COLORS, PLOT } from '../../../charts/theme.js';
import { ranked } from '../../../trips/groups.js';
import type { Tested } from '../words.js';
import { unitOf, FARE_MODEL } from './units.js';

/** A group of fewer test trips than this may be the worst by luck. */
const FEWEST_TRIPS = 100;

type Charted = Tested & { model?: typeof FARE_MODEL };

/** A histogram of the test trips' errors. */
export function residualChart({ model = FARE_MODEL, evaluation }: Charted): Chart {
  const { residuals, residualStep, rows } = evaluation;
  const { format, name: unit } = unitOf(model);
  const { mae } = evaluation.models[evaluation.best];
  const half = residualStep / 2;
  const bins = residuals.map((bin) => ({ ...bin, from: bin.residual - half, to: bin.residual + half }));
  type Bin = (typeof bins)[number];
  const error: Measure<Bin> = { field: 'from', title: `Actual less predicted (${unit})`, format };
  const trips: Measure<Bin> = { field: 'trips', title: 'Test trips', format: 'count' };
  const beyond = 1 - residuals.reduce((sum, bin) => sum + bin.trips, 0) / rows.test;
  return defineChart(
    {
      title: `The ${model.target.label} model misses by ${format === 'money' ? money(mae) : `${decimal(mae)} ${unit}`} on average`,
      subtitle:
        'Right of zero, the prediction was too low.' +
        (beyond > 0 ? ` ${percent(beyond)} of the ${count(rows.test)} test trips lie beyond the axis.` : ''),
      alt: 'A histogram of the errors on the test trips.',
    },
    {
      data: { values: bins },
      ...PLOT,
      mark: { type: 'rect', stroke: 'white', strokeWidth: 0.5 },
      encoding: {
        x: measureAxis(error),
        x2: { field: 'to' },
        y: measureAxis(trips),
        y2: { datum: 0 },
        tooltip: [measureTip({ ...error, field: 'residual' }), measureTip(trips)],
      },
    },
  );
}

/** The large group with the greatest error, unless one too small to rank holds more of the squared error. */
function clearlyWorst(groups: SegmentError[]): SegmentError | undefined {
  const worst = ranked(
    groups.filter(({ trips }) => trips >= FEWEST_TRIPS),
    ({ rmse }) => rmse,
  ).at(0);
  const squares = ({ trips, rmse }: SegmentError) => trips * rmse ** 2;
  return worst && groups.some((group) => group.trips < FEWEST_TRIPS && squares(group) > squares(worst))
    ? undefined
    : worst;
}

/** The saved model's error in each segment, beside that of the tariff formula or else of the mean. */
export function segmentErrorChart({ model = FARE_MODEL, evaluation }: Charted, by: SegmentKind): Chart | undefined {
  const { format, name: unit } = unitOf(model);
  const [yardstick, yardstickName] = evaluation.models.tariff ? ['tariff', 'Tariff formula'] : ['baseline', 'The mean'];
  const names = { [yardstick]: yardstickName, [evaluation.best]: 'Saved model' };
  const rows = evaluation.segments
    .filter((row) => row.by === by && row.model in names)
    .map((row) => ({
      label: `${row.segment} (${plural(row.trips, 'trip')})`,
      rmse: row.rmse,
      model: names[row.model],
    }));
  // One group is no division.
  if (new Set(rows.map(({ label }) => label)).size < 2) return undefined;
  const worst = clearlyWorst(evaluation.segments.filter((row) => row.by === by && row.model === evaluation.best));
  return barChart(rows, {
    title: worst ? `By ${by}, the model misses most on “${worst.segment}”` : `Error by ${by}`,
    subtitle: 'On the test trips. A group of under 100 has too uncertain an error to rank.',
    alt: `Bars of the root mean squared error for each ${by}.`,
    label: { field: 'label', title: by },
    value: { field: 'rmse', title: `RMSE (${unit})`, format },
    series: { field: 'model', title: 'Model', colors: { [yardstickName]: COLORS.muted, 'Saved model': COLORS.main } },
  });
}
