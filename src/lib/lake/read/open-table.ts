import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { TaskOptions } from '../../core/progress.js';
import type { Engine } from '../../engine/engine.js';
import { isZoneFile } from '../../tlc/zones/files.js';
import { openCsv } from './csv.js';
import { formatOf, refuseOtherFormats, startOf } from './formats.js';
import { openJson } from './json.js';
import { mostUnpacked } from './limits.js';
import { openParquet } from './parquet.js';
import type { RawTable } from './raw-table.js';
import { NotRead, NotTripData, refuseForeignText } from './refusals.js';
import type { Source } from './source.js';
import { plainBlocks, unpackedBlocks, unpackingMeter } from './unpack.js';

/**
 * Opens a source, whose bytes are in `file`, by what its first bytes say it is, whatever its name. Working copies may
 * be written at `unpacked` and `copy`.
 */
export async function openTable(
  engine: Engine,
  source: Source,
  { file, unpacked, ...options }: { file: string; unpacked: string; copy: string; limit?: number; task: TaskOptions },
): Promise<RawTable> {
  const { path, archive } = source;
  const most = archive?.most ?? mostUnpacked(source.bytes);
  const outer = formatOf(await startOf(file));
  const packing = outer === 'gzip' || outer === 'zstd' ? outer : undefined;
  const blocks = () => (packing ? unpackedBlocks(file, packing, unpackingMeter(path, most)) : plainBlocks(file));
  const start = await startOf(blocks());
  const format = formatOf(start);
  refuseOtherFormats(path, start);
  refuseForeignText(source, format);
  const whole = async () => {
    if (packing) await pipeline(blocks(), createWriteStream(unpacked), { signal: options.task.signal });
    return packing ? unpacked : file;
  };
  const open = async () => {
    if (format === 'CSV') return openCsv(path, blocks, options);
    if (format === 'JSON') return openJson(path, blocks, options);
    if (format === 'Parquet') return openParquet(engine, path, await whole(), { most, limit: options.limit });
    if (format === 'Arrow') return (await import('./arrow.js')).openArrow(path, await whole(), { ...options, most });
    if (format === 'zip') {
      if (isZoneFile(path)) throw new NotTripData(path, 'it holds zones');
      const problem = `${path} is a zip archive that is packed again, or whose name doesn’t end in .zip.`;
      throw new NotRead(problem, 'Unzip it, and name the files in it.');
    }
    const twice = format === 'gzip' && packing === 'gzip' ? 'gzipped' : 'compressed';
    throw new NotRead(`${path} has been ${twice} twice.`, 'Decompress it once.');
  };
  const table = await open();
  return { ...table, format: [table.format, packing, archive && 'zip'].filter(Boolean).join(', ') };
}
