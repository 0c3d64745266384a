import { measureAxis, measureTip } from '../../../charts/channels.js';
import type { Chart } from '../../../charts/chart.js';
import { serviceLayers } from '../../../charts/panels.js';
import { COLORS } from '../../../charts/theme.js';
import { byService, ranked } from '../../../trips/groups.js';
import { TOP_PERCENT } from '../questions/gold.js';
import { habitHeadline, habitsOf } from '../questions/habits.js';
import type { TipsByPercent } from '../questions/tipping.js';
import { coverage } from './coverage.js';

const X = {
  field: 'percent',
  type: 'quantitative' as const,
  title: 'Tip, as a share of the bill',
  scale: { domain: [-2, TOP_PERCENT + 1], nice: false },
  axis: {
    grid: false,
    values: Array.from({ length: TOP_PERCENT / 5 + 1 }, (_, step) => 5 * step),
    labelExpr: `datum.value == 0 ? 'None' : datum.value + (datum.value < ${TOP_PERCENT} ? '%' : '%+')`,
  },
};

export function tipPercentChart(percents: readonly TipsByPercent[]): Chart {
  const services = byService(percents).map((rows) => ({ ...habitsOf(rows), rows }));
  const [largest] = ranked(services, ({ trips }) => trips);
  const text = {
    title: largest.common.length > 0 ? habitHeadline(largest, services.length > 1) : 'Tips as a share of the bill',
    subtitle: `${coverage(percents)} Blue tips are that percentage to the cent, and grey ones only round to it. A label is the share in blue.`,
    alt: 'Bars of the share of trips by the tip as a percentage of the bill, with the commonest percentages labelled.',
  };
  return serviceLayers(text, services, ({ rows, trips, common }) => {
    const values = rows.map((row) => ({
      percent: row.tip_percent,
      all: row.trips / trips,
      exact: row.exact_trips / trips,
    }));
    const share = (field: 'all' | 'exact') => ({ field, title: 'Share of trips', format: 'percent' as const });
    const bars = (field: 'all' | 'exact', color: string) => ({
      mark: { type: 'bar' as const, size: 11, color },
      encoding: { y: measureAxis(share(field)), tooltip: [{ field: X.field }, measureTip(share(field))] },
    });
    const labels = {
      transform: [{ filter: { field: X.field, oneOf: common.map(({ percent }) => percent) } }],
      mark: {
        type: 'text' as const,
        baseline: 'bottom' as const,
        dy: -3,
        fontWeight: 'bold' as const,
        color: COLORS.main,
      },
      encoding: { y: measureAxis(share('all')), text: { field: 'exact', format: '.0%' } },
    };
    const layer = [bars('all', COLORS.muted), bars('exact', COLORS.main), ...(common.length > 0 ? [labels] : [])];
    return { data: { values }, encoding: { x: X }, layer };
  });
}
