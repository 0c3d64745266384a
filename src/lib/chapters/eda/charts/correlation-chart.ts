import type { Correlation } from '../questions/correlation.js';
import { MEASURE_COLUMNS, MEASURES } from '../../../trips/measures.js';
import { decimal, inSentence } from '../../../core/format.js';
import { byService, ranked } from '../../../trips/groups.js';
import { SERVICES } from '../../../tlc/services.js';
import type { Chart } from '../../../charts/chart.js';
import { heatmap } from '../../../charts/heatmap.js';
import { serviceLayers, type Layers } from '../../../charts/panels.js';
import { PLOT } from '../../../charts/theme.js';

const NAMES = MEASURE_COLUMNS.map((column) => MEASURES[column].name);

function titleOf(correlations: readonly Correlation[]): string {
  if (byService(correlations).length > 1) return 'How closely the measures move together';
  const [{ first, second, r }] = ranked(correlations, (pair) => Math.abs(pair.r));
  return `${MEASURES[first].name} and ${inSentence(MEASURES[second].name)} are the most closely linked (r = ${decimal(r, 2)})`;
}

/** Each service's Pearson matrix, if any two measures vary. It is symmetric, so only the lower half is drawn. */
export function correlationChart(correlations: readonly Correlation[]): Chart | undefined {
  if (correlations.length === 0) return undefined;
  const text = {
    title: titleOf(correlations),
    subtitle: 'Pearson’s r over all trips that have both measures: 1 is a rising straight line, 0 is no linear link.',
    alt: 'A heatmap of the correlation between every two measures of a trip.',
  };
  const services = SERVICES.map((service) => ({
    service,
    pairs: correlations
      .filter((pair) => pair.service === service)
      .map(({ first, second, r }) => ({ first: MEASURES[first].name, second: MEASURES[second].name, r })),
  })).filter(({ pairs }) => pairs.length > 0);
  return serviceLayers(text, services, ({ pairs }) => {
    const { spec } = heatmap(pairs, {
      ...text,
      x: { field: 'first', title: '', order: NAMES },
      y: { field: 'second', title: '', order: NAMES },
      value: { field: 'r', title: 'Pearson’s r', format: 'precise' },
      correlation: true,
    });
    const { data, width, height, encoding, layer } = spec as Layers;
    return {
      data,
      width: Math.min(PLOT.width - 130, Number(width) * 1.15),
      height: services.length > 1 ? { step: 24 } : height,
      encoding,
      layer,
    };
  });
}
