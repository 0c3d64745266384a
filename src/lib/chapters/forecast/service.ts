// The chapter is about one service, since each answers to rain and holidays in its own way.
import type { Selection } from '../../lake/workspace.js';
import type { Setting } from '../../models/forecast/features.js';
import type { Group } from '../../models/forecast/group.js';
import { openSource } from '../../models/forecast/source.js';
import type { Service } from '../../tlc/services.js';
import { stepsFrom, type Trips } from '../../trips/trips.js';

const WORDS: Record<Service, string> = { yellow: 'yellow cab', green: 'green cab', fhvhv: 'for-hire' };

/** "green cab pickups" */
export const pickupsOf = (service: unknown) => `${WORDS[service as Service]} pickups`;

/** The trips of the service that has most. */
export async function largestService(selection: Selection): Promise<Trips> {
  const [trips, workspace] = [stepsFrom(selection), await selection.resolve()];
  if (workspace.services.length < 2) return trips;
  const sql = 'SELECT service FROM silver GROUP BY service ORDER BY count(*) DESC, service LIMIT 1';
  const [{ service }] = await workspace.query<{ service: Service }>(sql);
  return trips.where(`service = '${service}'`);
}

/** A study of the largest service's counts, which is cached under its name and settings. */
export async function studyCounts<Result>(
  name: string,
  selection: Selection,
  settings: object,
  study: (setting: Setting, group: Group) => Result,
): Promise<Result> {
  const [source] = await openSource(name, await largestService(selection), {}, {});
  return (await source.study(settings, (group) => study(source.settingOf(group), group)))[0];
}
