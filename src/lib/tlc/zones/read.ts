import { isUtf8 } from 'node:buffer';
import { readFile, readdir, stat } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import { decodeMixed } from '../../core/encoding.js';
import { InputError, messageOf } from '../../core/errors.js';
import { bytes } from '../../core/format.js';
import type { ZoneFiles } from './files.js';
import { parseZoneLookup } from './lookup.js';
import { badShapes, parseGeoJson, parseShapefile } from './shapes.js';
import type { Zone, ZoneAtlas } from './zone.js';

/** TLC's largest zone file is 4 MB. */
export const MAX_ZONE_BYTES = 64e6;

type OnWarning = (message: string) => void;

/** The zones by the lookup or, without one, by the names in the shapes. Shapes are parsed only if that needs them. */
export async function readZones({ lookup, shapes }: ZoneFiles, onWarning?: OnWarning): Promise<Zone[]> {
  if (lookup !== undefined) return parseZoneLookup(await readText(lookup, onWarning), lookup);
  return shapes === undefined ? [] : (await readZoneShapes(shapes, onWarning)).zones;
}

/** Reads a zipped shapefile, a `.shp` with its other parts beside it, or GeoJSON. */
export async function readZoneShapes(path: string, onWarning?: OnWarning): Promise<ZoneAtlas> {
  try {
    if (/json$/i.test(path)) return parseGeoJson(await readText(path, onWarning), path);
    const parts = /\.zip$/i.test(path) ? await zippedParts(path) : await looseParts(path);
    const [shp, dbf, prj] = ['.shp', '.dbf', '.prj'].map((extension) => parts.get(extension));
    if (!shp || !dbf) throw badShapes(path, `it has no ${shp ? '.dbf' : '.shp'} part`);
    return await parseShapefile({ shp, dbf, prj: prj && decode(prj) }, path);
  } catch (error) {
    throw error instanceof InputError ? error : badShapes(path, `it is damaged (${messageOf(error)})`);
  }
}

const PART = /(^|\/)[^./][^/]*\.(shp|dbf|prj)$/i;

async function zippedParts(path: string): Promise<Map<string, Uint8Array>> {
  const { unzipSync } = await import('fflate');
  let unzipped = 0;
  const entries = unzipSync(await readSmall(path), {
    filter: ({ name, originalSize }) => {
      if (!PART.test(name)) return false;
      checkSize(path, (unzipped += originalSize));
      return true;
    },
  });
  return new Map(Object.entries(entries).map(([name, content]) => [extname(name).toLowerCase(), content]));
}

async function looseParts(path: string): Promise<Map<string, Uint8Array>> {
  const stem = (name: string) => basename(name, extname(name));
  const parts = new Map<string, Uint8Array>();
  for (const name of await readdir(dirname(path))) {
    if (!PART.test(name) || stem(name) !== stem(path)) continue;
    parts.set(extname(name).toLowerCase(), await readSmall(join(dirname(path), name)));
  }
  return parts;
}

async function readSmall(path: string): Promise<Uint8Array> {
  try {
    checkSize(path, (await stat(path)).size);
    return await readFile(path);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${path} can't be read (${messageOf(error)}).`, 'Name the zone files with --zones.');
  }
}

function checkSize(path: string, size: number): void {
  if (size <= MAX_ZONE_BYTES) return;
  throw new InputError(
    `${path} holds over ${bytes(MAX_ZONE_BYTES)}, too much for a zone file.`,
    'Name the zone files with --zones.',
  );
}

/** UTF-16 or UTF-8 where the bytes show it. Nothing tells one code page from another, so any other is a guess. */
function decode(content: Uint8Array, onGuess?: (line: number) => void): string {
  if ((content[0] === 0xff && content[1] === 0xfe) || content[1] === 0)
    return new TextDecoder('utf-16le').decode(content);
  if ((content[0] === 0xfe && content[1] === 0xff) || content[0] === 0)
    return new TextDecoder('utf-16be').decode(content);
  if (isUtf8(content)) return new TextDecoder().decode(content);
  const raw = Buffer.from(content);
  const lines = raw.toString('latin1').split(/\r\n?|\n/);
  onGuess?.(1 + lines.findIndex((line) => !isUtf8(Buffer.from(line, 'latin1'))));
  return decodeMixed(raw).replace(/^\ufeff/, '');
}

async function readText(path: string, onWarning?: OnWarning): Promise<string> {
  return decode(await readSmall(path), (line) =>
    onWarning?.(
      `${path}, line ${line}: some text isn't UTF-8, and was read as Windows-1252; if zone names look wrong, save it as UTF-8.`,
    ),
  );
}
