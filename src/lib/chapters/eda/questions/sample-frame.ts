import { LacksData } from '../../../core/errors.js';
import { listOf } from '../../../core/format.js';
import { requireColumns } from '../../../lake/require-columns.js';
import { sampleOf, TRIP_ORDER } from '../../../lake/sampling.js';
import type { SilverColumn } from '../../../lake/silver-schema.js';
import type { Selection } from '../../../lake/workspace.js';
import { SERVICE_NAMES, type Service } from '../../../tlc/services.js';
import type { DataFrame } from '../../../danfo/index.js';

export interface SampleFrameOptions {
  /** Silver's columns. Only trips that have them all are drawn, since danfo's statistics don't skip nulls. */
  columns: SilverColumn[];
  /** About how many trips of each service to draw. Default 10,000. */
  rows?: number;
}

/** A random sample as a danfo frame, with the service's name in its first column. The same trips give the same sample. */
export async function sampleFrame(selection: Selection, options: SampleFrameOptions): Promise<DataFrame> {
  const workspace = await selection.resolve();
  const { rows = 10_000 } = options;
  const columns = options.columns.filter((column) => column !== 'service');
  requireColumns(workspace, 'The sample', ...columns);
  const complete = ['true', ...columns.map((column) => `${column} IS NOT NULL`)].join(' AND ');
  const sample = await workspace.cached('sample-frame', { columns, rows }, async () => {
    const available = await workspace.query<{ service: Service; trips: number }>(
      `SELECT service, count(*) AS trips FROM silver WHERE ${complete} GROUP BY service`,
    );
    const drawn = available.map(({ service, trips }) => `(service = '${service}' AND ${sampleOf(rows, trips)})`);
    return workspace.query<{ service: Service }>(`
      SELECT ${['service', ...columns].join(', ')} FROM silver
      WHERE ${complete} AND (${['false', ...drawn].join(' OR ')}) ORDER BY ${TRIP_ORDER}`);
  });
  if (sample.length === 0) {
    throw new LacksData(`The sample needs trips with ${listOf(columns)} together.`, 'Name fewer columns.');
  }
  const { DataFrame } = await import('../../../danfo/index.js');
  return new DataFrame(sample.map((trip) => ({ ...trip, service: SERVICE_NAMES[trip.service] })));
}
