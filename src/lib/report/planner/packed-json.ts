// Models travel in the page as a zip file: their JSON, and apart from it each long list of numbers.
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import type { TreeEnsemble } from '../../ml/trees/model.js';
import { ROUTE_COUNT, ZONE_COUNT } from '../../models/features/routes.js';
import { packTrees, unpackTrees, type PackedTrees } from './packed-trees.js';

/** Stands in the JSON for a list of numbers. */
interface Stored {
  $file: string;
  length: number;
  /** The numbers were multiplied by this to make them whole. */
  scale: number;
  /** They are stored as `differences`. */
  signed: boolean;
}

const JSON_FILE = 'models.json';
const LONG_LIST = 1000;

/** Nothing is lost but the trees' numbering of nodes. */
export function packJson(models: object): Uint8Array {
  const files: Record<string, Uint8Array> = {};
  const store = (list: number[], scale: number): Stored => {
    const whole = scale === 1 ? list : list.map((value) => Math.round(value * scale));
    const signed = list.length === ROUTE_COUNT || list.some((value) => value < 0);
    const $file = String(Object.keys(files).length);
    files[$file] = planesOf(signed ? differences(whole) : whole);
    return { $file, length: list.length, scale, signed };
  };
  const json = JSON.stringify(models, (_, value: unknown) => {
    if (isEnsemble(value)) return { ...value, trees: { $trees: packTrees(value.trees, value.features.length) } };
    const scale = Array.isArray(value) && value.length >= LONG_LIST ? scaleOf(value) : undefined;
    return scale === undefined ? value : store(value as number[], scale);
  });
  // A fixed date keeps the page the same from run to run.
  return zipSync({ ...files, [JSON_FILE]: strToU8(json) }, { mtime: new Date(2000, 0, 1, 12) });
}

export function unpackJson(zip: Uint8Array): unknown {
  const files = unzipSync(zip);
  return JSON.parse(strFromU8(files[JSON_FILE]), (_, value: unknown) => {
    if (typeof value !== 'object' || value === null) return value;
    if ('$trees' in value) return unpackTrees(value.$trees as PackedTrees);
    if (!('$file' in value)) return value;
    const { $file, length, scale, signed } = value as Stored;
    const stored = numbersOf(files[$file], length);
    const whole = signed ? sums(stored) : stored;
    return scale === 1 ? whole : whole.map((each) => each / scale);
  }) as unknown;
}

function isEnsemble(value: unknown): value is TreeEnsemble {
  const { trees, features } = Object(value) as Partial<TreeEnsemble>;
  return Array.isArray(trees) && Array.isArray(features);
}

/** What makes every item a whole number that is small enough, with nothing lost. */
function scaleOf(list: unknown[]): number | undefined {
  const fits = (value: unknown, scale: number) =>
    typeof value === 'number' && Math.abs(value * scale) < 2 ** 29 && Math.round(value * scale) / scale === value;
  return [1, 100, 10_000].find((scale) => list.every((value) => fits(value, scale)));
}

/** In a table of routes, one is much like its way back, if that came before it. */
function guessOf(earlier: number[], at: number, length: number): number {
  if (length !== ROUTE_COUNT) return 0;
  const back = (at % ZONE_COUNT) * ZONE_COUNT + Math.floor(at / ZONE_COUNT);
  return back < at ? earlier[back] : 0;
}

/** What each number has over its guess, with the signs interleaved: 0, −1, 1, −2… */
function differences(list: number[]): number[] {
  return list.map((value, at) => value - guessOf(list, at, list.length)).map((step) => (step << 1) ^ (step >> 31));
}

function sums(steps: number[]): number[] {
  const list: number[] = [];
  steps.forEach((step, at) => list.push(guessOf(list, at, steps.length) + ((step >>> 1) ^ -(step & 1))));
  return list;
}

/** Every number's lowest byte, then every number's next, and so on while any has one: like bytes compress better. */
function planesOf(numbers: number[]): Uint8Array {
  const planes = Math.ceil((32 - Math.clz32(numbers.reduce((bits, value) => bits | value, 0))) / 8);
  const bytes = new Uint8Array(planes * numbers.length);
  for (let plane = 0; plane < planes; plane++)
    for (let at = 0; at < numbers.length; at++) bytes[plane * numbers.length + at] = numbers[at] >>> (8 * plane);
  return bytes;
}

function numbersOf(bytes: Uint8Array, length: number): number[] {
  const numbers = Array<number>(length).fill(0);
  for (let start = 0, weight = 1; start < bytes.length; start += length, weight *= 256)
    for (let at = 0; at < length; at++) numbers[at] += bytes[start + at] * weight;
  return numbers;
}
