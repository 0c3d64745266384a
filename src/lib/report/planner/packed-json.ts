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
}

const JSON_FILE = 'models.json';
const LONG_LIST = 1000;

/** Nothing is lost but the trees' numbering of nodes, and their leaves' digits beyond single precision. */
export function packJson(models: object): Uint8Array {
  const files: Record<string, Uint8Array> = {};
  const store = (list: number[], scale: number): Stored => {
    const whole = scale === 1 ? list : list.map((value) => Math.round(value * scale));
    const bytes = planesOf(list.length === ROUTE_COUNT ? differences(whole) : whole);
    const $file = String(Object.keys(files).length);
    files[$file] = bytes;
    return { $file, length: list.length, scale };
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
    const { $file, length, scale } = value as Stored;
    const stored = numbersOf(files[$file], length);
    const whole = length === ROUTE_COUNT ? sums(stored) : stored;
    return scale === 1 ? whole : whole.map((each) => each / scale);
  }) as unknown;
}

function isEnsemble(value: unknown): value is TreeEnsemble {
  const { trees, features } = Object(value) as Partial<TreeEnsemble>;
  return Array.isArray(trees) && Array.isArray(features);
}

/** What makes every item a whole number that 32 bits hold, with nothing lost. */
function scaleOf(list: unknown[]): number | undefined {
  const most = list.length === ROUTE_COUNT ? 2 ** 30 : 2 ** 32;
  const fits = (value: unknown, scale: number) =>
    typeof value === 'number' && value >= 0 && value * scale < most && Math.round(value * scale) / scale === value;
  return [1, 100].find((scale) => list.every((value) => fits(value, scale)));
}

/** A route is much like its way back, if that came before it. */
function guessOf(routes: number[], route: number): number {
  const back = (route % ZONE_COUNT) * ZONE_COUNT + Math.floor(route / ZONE_COUNT);
  return back < route ? routes[back] : 0;
}

/** Signed differences are interleaved, as 0, −1, 1, −2… */
function differences(routes: number[]): number[] {
  return routes.map((value, route) => value - guessOf(routes, route)).map((step) => (step << 1) ^ (step >> 31));
}

function sums(steps: number[]): number[] {
  const routes: number[] = [];
  steps.forEach((step, route) => routes.push(guessOf(routes, route) + ((step >>> 1) ^ -(step & 1))));
  return routes;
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
