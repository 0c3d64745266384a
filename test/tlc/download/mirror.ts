import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { IncomingHttpHeaders, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename } from 'node:path';
import { zipSync } from 'fflate';
import { shapefileParts } from '../zones/shapefile.js';

/** Answers one request in place of the mirror. */
export type Fault = (response: ServerResponse, content: Buffer) => void;

/** Bytes that begin and end as a Parquet file does. */
export function parquetLike(fill: string): Buffer {
  const counting = Array.from({ length: 4000 }, (_, at) => `${fill}${at}`).join('');
  return Buffer.from(`PAR1${counting}\x01\0\0\0PAR1`);
}

export const etagOf = (content: Buffer) => `"${createHash('sha256').update(content).digest('hex')}"`;

/** A stand-in on loopback for TLC's host: object storage with ranges and ETags, and faults to order. */
export async function startMirror() {
  const files = new Map<string, Buffer>([
    ['/tlc/misc/taxi_zone_lookup.csv', Buffer.from('LocationID,Borough,Zone\n7,Queens,Oak Row\n')],
    ['/tlc/misc/taxi_zones.zip', Buffer.from(zipSync(shapefileParts()))],
  ]);
  const faults: Fault[] = [];
  const requests: { name: string; headers: IncomingHttpHeaders }[] = [];
  const server = createServer(({ url = '', headers }, response) => {
    requests.push({ name: basename(url), headers });
    const content = files.get(url);
    if (content === undefined) {
      response.writeHead(403).end('<?xml version="1.0"?><Error><Code>AccessDenied</Code></Error>');
      return;
    }
    const etag = etagOf(content);
    const from = headers['if-range'] === etag ? parseInt(headers.range?.slice('bytes='.length) ?? '0') : 0;
    const range = { etag, 'content-range': `bytes ${from}-${content.length - 1}/${content.length}` };
    if (faults.length > 0) faults.shift()?.(response, content);
    else if (headers['if-none-match'] === etag) response.writeHead(304).end();
    else if (from >= content.length) response.writeHead(416).end();
    else if (from > 0) response.writeHead(206, range).end(content.subarray(from));
    else response.writeHead(200, { etag, 'content-length': content.length }).end(content);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    baseUrl: `http://127.0.0.1:${(server.address() as AddressInfo).port}/tlc`,
    files,
    faults,
    requests,
    publish: (month: string, content: Buffer) => files.set(`/tlc/trip-data/green_tripdata_${month}.parquet`, content),
    close: () => {
      server.close().closeAllConnections();
    },
  };
}
