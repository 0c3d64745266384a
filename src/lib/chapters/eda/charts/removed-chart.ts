import { measureAxis, measureTip, type Measure } from '../../../charts/channels.js';
import type { Chart } from '../../../charts/chart.js';
import { serviceLayers } from '../../../charts/panels.js';
import { COLORS, PALETTE, PLOT } from '../../../charts/theme.js';
import { percent, plural } from '../../../core/format.js';
import { byService, groupsOf, ranked, sumOf } from '../../../trips/groups.js';
import { inMiles } from '../../../trips/measures.js';
import { FEWEST_ROWS, type BoroughLoss, type Removed } from '../questions/removed.js';
import { unevenHeadline } from '../removed.js';
import { among } from '../words.js';

const NAMED_REASONS = 3;
const OTHER = 'Other rules';

const SHARE: Measure<{ share: number }> = {
  field: 'share',
  title: 'Share of the borough’s rows removed',
  format: 'percent',
};

/** The share of each borough's rows that cleaning removes, by reason. With no boroughs to compare there is no chart. */
export function removedChart(removed: Removed): Chart | undefined {
  const { boroughs, rules, gap } = removed;
  if (!gap) return undefined;
  const reasons = groupsOf(
    boroughs.flatMap((loss) => loss.removed),
    ({ reason }) => reason,
  );
  const leading = ranked(reasons, (own) => sumOf(own, ({ rows }) => rows))
    .slice(0, NAMED_REASONS)
    .map(([{ reason }]) => reason);
  const names = leading.map((reason) => inMiles((reason && rules[reason]) ?? ''));
  const partsOf = ({ borough, rows, removed: own }: BoroughLoss) =>
    groupsOf(own, ({ reason }) => leading.indexOf(reason)).map((part) => {
      const rank = leading.indexOf(part[0].reason);
      const share = sumOf(part, (row) => row.rows) / rows;
      return { borough, share, ...(rank < 0 ? { reason: OTHER, rank: NAMED_REASONS } : { reason: names[rank], rank }) };
    });
  const labelOf = ({ share, removed: own }: BoroughLoss) => {
    const paid = sumOf(own, (row) => row.paid);
    return `${percent(share)}${paid > 0 ? `, with ${plural(paid, 'paid trip')}` : ''}`;
  };
  const text = {
    title: unevenHeadline(removed) ?? 'What cleaning removes in each borough',
    subtitle: `Boroughs of pickup with at least ${FEWEST_ROWS} rows. Each row is under the first rule that it breaks.`,
    alt: `Bars of the share of rows removed: ${boroughs.map(({ service, borough, share }) => `${borough} ${percent(share)}${among(service, boroughs)}`).join(', ')}.`,
  };
  // The longest bar leaves room for its label.
  const end = 1.8 * Math.max(...boroughs.map(({ share }) => share));
  const services = byService(boroughs).map((own) => ({ service: own[0].service, own }));
  return serviceLayers(text, services, ({ own }) => ({
    width: PLOT.width - 30,
    height: { step: 30 },
    encoding: {
      x: { ...measureAxis(SHARE), scale: { domain: [0, end], nice: false } },
      y: {
        field: 'borough',
        scale: { domain: own.map(({ borough }) => borough), paddingInner: 0.25 },
        axis: { title: null, ticks: false, domain: false, labelPadding: 8 },
      },
    },
    layer: [
      {
        data: { values: own.flatMap(partsOf) },
        mark: 'bar',
        encoding: {
          color: {
            field: 'reason',
            scale: {
              domain: reasons.length > NAMED_REASONS ? [...names, OTHER] : names,
              range: [...PALETTE.slice(0, NAMED_REASONS), COLORS.muted],
            },
            legend: { orient: 'top', title: null, direction: 'vertical', labelLimit: PLOT.width - 60 },
          },
          order: { field: 'rank', type: 'quantitative' },
          tooltip: [{ field: 'reason', title: 'Reason' }, measureTip(SHARE)],
        },
      },
      {
        data: { values: own.map((loss) => ({ borough: loss.borough, share: loss.share, label: labelOf(loss) })) },
        mark: { type: 'text', align: 'left', dx: 5 },
        encoding: { text: { field: 'label' } },
      },
    ],
  }));
}
