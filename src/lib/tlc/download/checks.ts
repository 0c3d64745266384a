import { open } from 'node:fs/promises';
import { InputError } from '../../core/errors.js';
import { SYNTHETIC_KEY } from '../synthetic/mark.js';
import { readZones, readZoneShapes } from '../zones/read.js';

const MAGIC = 'PAR1';
const TAIL_BYTES = 4096;

/** Why the file at `path` is not what its extension promises, or undefined if it is. */
export async function faultOf(path: string): Promise<string | undefined> {
  if (path.endsWith('.parquet')) return parquetFault(path);
  try {
    await (path.endsWith('.zip') ? readZoneShapes(path) : readZones({ lookup: path }));
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return 'is not a zone file';
    throw error;
  }
}

/** A Parquet file starts with four magic bytes, and ends with its footer, the footer's length and the same four. */
async function parquetFault(path: string): Promise<string | undefined> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const read = async (from: number, length: number) =>
      (await file.read(Buffer.alloc(length), 0, length, from)).buffer;
    if (size < 12 || (await read(0, 4)).toString() !== MAGIC) return 'is not Parquet';
    const tail = await read(Math.max(0, size - TAIL_BYTES), Math.min(size, TAIL_BYTES));
    if (tail.subarray(-4).toString() !== MAGIC || tail.readUInt32LE(tail.length - 8) > size - 12) return 'is cut off';
    return tail.includes(SYNTHETIC_KEY) ? 'holds synthetic trips' : undefined;
  } finally {
    await file.close();
  }
}
