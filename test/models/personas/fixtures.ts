import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openWorkspace } from '#lib/lake/open-workspace.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { scratchFolder } from '../../support/paths.js';

export interface Trip {
  miles: number;
  fare: number;
  minutes: number;
  dropoff?: number;
}

const repeat = (times: number, trip: (wobble: number) => Trip) =>
  Array.from({ length: times }, (_, at) => trip((at % 5) - 2));

/** 100 hops, 60 rides and 40 flat-fare runs to JFK, each kind spread evenly about its mean; and one meter left running. */
export const THREE_KINDS: readonly Trip[] = [
  ...repeat(100, (wobble) => ({ miles: 1 + wobble / 10, fare: 8 + wobble / 2, minutes: 6 + wobble })),
  ...repeat(60, (wobble) => ({ miles: 8 + wobble / 10, fare: 36 + wobble / 2, minutes: 28 + wobble })),
  ...repeat(40, (wobble) => ({ miles: 18 + wobble / 10, fare: 70, minutes: 50 + wobble, dropoff: 132 })),
  { miles: 1, fare: 8, minutes: 600 },
];

/** A workspace of these trips, in a file for each service named. */
export function workspaceOf(files: Partial<Record<'yellow' | 'green', readonly Trip[]>>): Promise<Workspace> {
  const folder = scratchFolder();
  const data = Object.entries(files).map(([service, trips]) => {
    const prefix = service === 'yellow' ? 'tpep' : 'lpep';
    const time = (minutes: number) => new Date(Date.UTC(2023, 0, 2, 0, minutes)).toISOString().slice(0, 19);
    const lines = trips.map(({ miles, fare, minutes, dropoff = 237 }, at) =>
      [time(at), time(at + minutes), miles, 236, dropoff, fare, fare].join(','),
    );
    const header = `${prefix}_pickup_datetime,${prefix}_dropoff_datetime,trip_distance,PULocationID,DOLocationID,fare_amount,total_amount`;
    const path = join(folder, `${service}.csv`);
    writeFileSync(path, [header, ...lines].join('\n'));
    return path;
  });
  return openWorkspace({ out: join(folder, 'out'), data });
}
