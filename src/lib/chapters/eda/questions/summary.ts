import type { Selection } from '../../../lake/workspace.js';
import type { Service } from '../../../tlc/services.js';
import { frequenciesOf, momentsOf, quantileOf, tripsWhere } from './frequencies.js';
import { MEASURE_COLUMNS, type MeasureColumn } from '../../../trips/measures.js';

/** One measure of one service, over all the trips that have it. */
export interface MeasureSummary {
  column: MeasureColumn;
  service: Service;
  trips: number;
  mean: number;
  deviation: number | null;
  min: number;
  lowerQuartile: number;
  median: number;
  upperQuartile: number;
  max: number;
}

/** Summary statistics of every measure that the trips have, to the hundredth. */
export async function summariseTrips(selection: Selection): Promise<MeasureSummary[]> {
  const workspace = await selection.resolve();
  const summaries: MeasureSummary[] = [];
  for (const column of MEASURE_COLUMNS) {
    for (const frequencies of await frequenciesOf(workspace, column)) {
      const [min, lowerQuartile, median, upperQuartile, max] = [0, 0.25, 0.5, 0.75, 1].map((share) =>
        quantileOf(frequencies, share),
      );
      const { service } = frequencies;
      const spread = { min, lowerQuartile, median, upperQuartile, max };
      summaries.push({ column, service, trips: tripsWhere(frequencies), ...momentsOf(frequencies), ...spread });
    }
  }
  return summaries;
}
