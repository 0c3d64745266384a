// A question of a user's own, in the workbench's words. It must run alike in every place that taxilab does.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Notebook } from '#lib/report/ipynb.js';
import { roleOf } from '#lib/report/roles.js';
import { outputTexts } from './notebooks.js';

/** Its cells. Joined, they are a script, in JavaScript as well as TypeScript. */
export const QUESTION = [
  `import { beeswarm, fit, keyFigures, openTrips, plot, show, zoneMap } from 'taxilab/notebook';
  const trips = await openTrips();`,

  `const spring = trips.where('distance_miles > 1').between('2023-03', '2023-05');
  const fares = await spring.sql('SELECT pickup_hour, is_weekend, median(fare) AS usual FROM trips GROUP BY ALL');
  fares;`,

  "plot(fares, { mark: 'line', x: 'pickup_hour', y: 'usual', color: 'is_weekend', title: 'Fares in spring' });",

  `const miles = await trips.sql('SELECT dropoff_zone_id, avg(distance_miles) AS miles FROM trips GROUP BY ALL');
  await show(await zoneMap(trips, miles, { zone: 'dropoff_zone_id', value: 'miles' }));`,

  `const days = trips.join('events.csv', { on: 'CAST(pickup_at AS DATE) = day' }).derive({ early: 'pickup_hour < 7' });
  const model = await fit(days, { name: 'minutes', target: 'duration_min', features: ['distance_miles', 'early', 'event'] });
  await show(model, beeswarm(await model.explain()));`,

  `import { DataFrame } from 'taxilab/danfo';
  const dearest = Math.max(...fares.objects().map((row) => row.usual));
  await keyFigures({ rmse: model.scores.rmse, dearest });
  console.log('Danfo agrees:', new DataFrame(fares.objects()).column('usual').max() === dearest);`,
];

/** Writes the file that it joins. */
export function writeEvents(folder: string): void {
  writeFileSync(join(folder, 'events.csv'), 'day,event\n2023-03-17,Parade\n2023-11-05,Marathon\n');
}

/** Checks what its cells showed. */
export function assertAnswered({ cells }: Notebook): void {
  const roles = cells.map(({ outputs = [] }) =>
    outputs.flatMap((output) => ('data' in output && roleOf(output)?.role) || []),
  );
  const text = cells.flatMap(outputTexts).join('\n');
  assert.deepEqual([roles[0], roles[1][0], roles[2], roles[3]], [['data'], 'table', ['chart'], ['chart']], text);
  assert.deepEqual([roles[4].includes('table'), roles[4].at(-1)], [true, 'chart'], text);
  assertPrinted(text);
}

/** Checks the text of its outputs, which is all that a script has. */
export function assertPrinted(text: string): void {
  for (const part of [/Data:.* green taxi trips/, /RMSE/, /Danfo agrees: true/]) assert.match(text, part);
  assert.doesNotMatch(text, /\b(NaN|undefined|Infinity)\b|\[object /);
}
