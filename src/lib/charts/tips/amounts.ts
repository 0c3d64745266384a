import { TOP_TIP } from '../../analysis/tips/gold.js';
import { byService, pooled, type TipsByAmount } from '../../analysis/tips/tipping.js';
import type { Chart } from '../chart.js';
import { columnChart } from '../column-chart.js';
import { named, RECORDED, SERVICE } from './by-service.js';

const LABELS = ['None', ...Array.from({ length: TOP_TIP }, (_, at) => `$${at + 1}`), 'More'];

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
    subtitle: RECORDED,
    alt: 'Bars of the share of each service’s trips by the size of the tip, from none to over twenty dollars.',
    x: { field: 'amount', title: 'Tip, rounded up to a dollar' },
    y: { field: 'share', title: 'Share of the service’s trips', format: 'percent' },
    series: SERVICE,
  });
}
