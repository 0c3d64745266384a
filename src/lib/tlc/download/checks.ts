import { open } from 'node:fs/promises';
import { InputError } from '../../core/errors.js';
import { SYNTHETIC_KEY } from '../synthetic/mark.js';
import { readZones, readZoneShapes } from '../zones/read.js';
import { DAILY_WEATHER_FILE } from './weather.js';

const MAGIC = 'PAR1';
const TAIL_BYTES = 4096;

/** Why the file at `path` is not what its extension promises, or undefined if it is. */
export async function faultOf(path: string): Promise<string | undefined> {
  if (path.endsWith('.parquet')) return parquetFault(path);
  if (path.endsWith(DAILY_WEATHER_FILE)) return dailyWeatherFault(path);
  try {
    await (path.endsWith('.zip') ? readZoneShapes(path) : readZones({ lookup: path }));
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return 'is not a zone file';
    throw error;
  }
}

/** NOAA's monthly summary has the same name, and no day in its dates. */
async function dailyWeatherFault(path: string): Promise<string | undefined> {
  const file = await open(path);
  const { buffer } = await file.read().finally(() => file.close());
  return /^.*\bDATE\b.*\bPRCP\b.*\r?\n.*\b\d{4}-\d\d-\d\d\b/.test(buffer.toString())
    ? undefined
    : "is not NOAA's daily record";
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
