import type { TripFile } from '../../../lake/intake.js';
import type { Selection } from '../../../lake/workspace.js';
import { matchColumns } from '../../../tlc/columns.js';
import { sumOf } from '../../../trips/groups.js';
import { stepsFrom } from '../../../trips/trips.js';
import { fieldsRead } from './gold.js';

/** Bytes that the rows read take in each form. */
export interface Sizes {
  /** As plain CSV: the size of a file that is one, and for any other its own columns scaled up from the rows measured. */
  csv: number;
  measuredRows: number;
  sources: number;
  bronze: number;
  silver: number;
}

/** @param options.sampleRows About how many rows to write out as text, from the start of each file. Default 200,000. */
export async function measureSizes(selection: Selection, { sampleRows = 200_000 } = {}): Promise<Sizes> {
  // Sizes are of whole files, and a selection may have no row of some.
  const workspace = stepsFrom(selection).whole;
  const { files, bytes, limit } = workspace.intake;
  const isPlain = ({ format }: TripFile) => format === 'CSV' && limit === undefined;
  const perFile = Math.max(1000, Math.ceil(sampleRows / files.length));
  const settings = { perFile, files: files.map(({ name, bytes: size }) => [name, size]) };
  return workspace.cached('sizes', settings, async () => {
    const fields = fieldsRead(workspace.intake);
    const lengths = fields.map((field) => `coalesce(sum(length(CAST(${field} AS STRING))), 0) AS ${field}`);
    const samples = await workspace.query(`
      SELECT source_file, count(*) AS measured, ${lengths.join(', ')}
      FROM bronze WHERE source_row <= ${perFile} GROUP BY source_file`);
    const sampleOf = ({ name }: TripFile) => samples.find((row) => row.source_file === name);
    const others = files.filter((file) => !isPlain(file));
    const estimate = sumOf(others, (file) => {
      const [{ columns, rows }, sample] = [file, sampleOf(file)];
      if (sample === undefined) return 0;
      const own = [...matchColumns(columns).fields.keys()];
      const text = sumOf(own, (field) => Number(sample[field] ?? 0)) / Number(sample.measured);
      // Each cell ends in a comma or a line break.
      return columns.join(',').length + 1 + rows * (text + columns.length);
    });
    return {
      csv: Math.round(estimate) + sumOf(files.filter(isPlain), (file) => file.bytes),
      measuredRows: sumOf(others, (file) => Number(sampleOf(file)?.measured ?? 0)),
      sources: sumOf(files, (file) => file.bytes),
      bronze: bytes.bronze,
      silver: bytes.silver,
    };
  });
}
