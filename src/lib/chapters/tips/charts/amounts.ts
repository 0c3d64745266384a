import { byService } from '../../../trips/groups.js';
import { TOP_TIP } from '../questions/gold.js';
import { pooled, type TipsByAmount } from '../questions/tipping.js';
import type { Chart } from '../../../charts/chart.js';
import { columnChart } from '../../../charts/column-chart.js';
import { named, SERVICE } from '../../../charts/panels.js';
import { coverage } from './coverage.js';

const LABELS = [...Array.from({ length: TOP_TIP + 1 }, (_, dollars) => String(dollars)), `>${TOP_TIP}`];

export function tipAmountChart(amounts: readonly TipsByAmount[]): Chart {
  const rows = byService(amounts).flatMap((groups) => {
    const { service, trips } = pooled(groups);
    return LABELS.map((amount, upTo) => {
      const share = (groups.find((group) => group.tip_up_to === upTo)?.trips ?? 0) / trips;
      return { service, amount, share };
    });
  });
  return columnChart(named(rows), {
    title: 'How much riders tip',
    subtitle: coverage(amounts),
    alt: 'Bars of the share of each service’s trips by the size of the tip, from none to over twenty dollars.',
    x: { field: 'amount', title: 'Tip (dollars, rounded up)' },
    y: { field: 'share', title: 'Share of the service’s trips', format: 'percent' },
    series: SERVICE,
  });
}
