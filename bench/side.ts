// taxilab's side of a case, in a process of its own, so that its peak memory is its own.
import { loadCase, type Run } from './case.js';
import { writeTrips } from './trips.js';

const { name, stage, ...run } = JSON.parse(process.argv[2]) as Run & { name: string; stage: string };

if (stage === 'trips') await writeTrips(run);
if (stage === 'prepare') await (await loadCase(name)).prepare?.(run);
if (stage === 'measure') {
  const measurement = await (await loadCase(name)).measure(run);
  console.log(JSON.stringify({ ...measurement, peakBytes: 1024 * process.resourceUsage().maxRSS }));
}
