import { requireColumns } from '../../../lake/require-columns.js';
import type { Selection } from '../../../lake/workspace.js';
import type { Service } from '../../../tlc/services.js';
import { frequenciesOf, quantileOf, tripsWhere } from './frequencies.js';
import { BINS, MEASURES, type BinnedColumn } from '../../../trips/measures.js';

/** The bins reach at least this quantile of every service, up to the column's limit. */
const SHOWN = 0.999;

export interface ServiceHistogram {
  service: Service;
  trips: number;
  median: number;
  /** A bin holds the values from `from` up to, but not including, `to`. */
  bins: { from: number; to: number; trips: number }[];
  /** Trips past the last bin. */
  beyond: number;
}

export interface Histogram {
  column: BinnedColumn;
  /** Where the last bin ends: the same for every service. */
  end: number;
  services: ServiceHistogram[];
}

/** The distribution of fare or distance in each service, over all trips. */
export async function histogramOf(selection: Selection, column: BinnedColumn): Promise<Histogram> {
  const workspace = await selection.resolve();
  requireColumns(workspace, `The histogram of ${MEASURES[column].name.toLowerCase()}`, column);
  const { width, limit } = BINS[column];
  const all = await frequenciesOf(workspace, column);
  const reach = Math.max(...all.map((frequencies) => quantileOf(frequencies, SHOWN)));
  const length = Math.min(limit / width, Math.floor(reach / width) + 1);
  const services = all.map((frequencies) => ({
    service: frequencies.service,
    trips: tripsWhere(frequencies),
    median: quantileOf(frequencies, 0.5),
    bins: Array.from({ length }, (_, bin) => ({
      from: bin * width,
      to: (bin + 1) * width,
      trips: tripsWhere(frequencies, (value) => Math.floor(value / width) === bin),
    })),
    beyond: tripsWhere(frequencies, (value) => value >= length * width),
  }));
  return { column, end: length * width, services };
}
