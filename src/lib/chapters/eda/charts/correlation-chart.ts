import type { Correlation } from '../questions/correlation.js';
import { MEASURE_COLUMNS, MEASURES } from '../../../trips/measures.js';
import { SERVICES } from '../../../tlc/services.js';
import type { Chart } from '../../../charts/chart.js';
import { heatmap } from '../../../charts/heatmap.js';
import { serviceLayers, type Layers } from '../../../charts/panels.js';

const NAMES = MEASURE_COLUMNS.map((column) => MEASURES[column].name);

/** Each service's Pearson matrix. It is symmetric, so only the half below the diagonal is drawn. */
export function correlationChart(correlations: readonly Correlation[]): Chart {
  const text = {
    title: 'How closely the measures move together',
    subtitle: 'Pearson’s r over all trips that have both measures: 1 is a rising straight line, 0 is no linear link.',
    alt: 'A heatmap for each service of the correlation between every two measures of a trip.',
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
    return { data, width: Number(width) * 1.15, height: services.length > 1 ? { step: 24 } : height, encoding, layer };
  });
}
