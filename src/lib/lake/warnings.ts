import { count, listOf, money, percent, plural } from '../core/format.js';
import type { StandInFares } from './clean/stand-in-fares.js';
import type { Intake, TripFile } from './intake.js';

/** The reason that rejected the most rows, as `fare_not_positive (1,200 rows)`. */
export function leadingReason(rejected: TripFile['rejected']): string {
  const [reason, rows] = Object.entries(rejected).reduce((most, each) => (each[1] > most[1] ? each : most));
  return `${reason} (${plural(rows, 'row')})`;
}

/** What the user should know of the files. What is true of several is said once. */
export function warningsOf({ files, skipped, standInFares = [] }: Intake): string[] {
  const names = new Map<string, string[]>();
  for (const file of files) {
    const mostly = `${percent(1 - file.kept / file.rows, 0)} of the rows were rejected`;
    const more = 2 * file.kept < file.rows ? [`${mostly}; the leading reason is ${leadingReason(file.rejected)}.`] : [];
    for (const warning of [...file.warnings, ...more]) names.set(warning, [...(names.get(warning) ?? []), file.name]);
  }
  return [
    ...skipped.map(({ problem }) => `Skipped: ${problem}`),
    ...[...names].map(([warning, all]) => `${someOf(all)}: ${warning}`),
    ...standInWarnings(standInFares),
  ];
}

/** One for each service and vendor. */
function standInWarnings(found: readonly StandInFares[]): string[] {
  const whose = ({ service, vendor }: StandInFares) =>
    `${service} trips${vendor === null ? '' : ` of vendor ${vendor}`}`;
  return [...new Set(found.map(whose))].map((name) => {
    const own = found.filter((each) => whose(each) === name);
    const trips = own.reduce((sum, each) => sum + each.trips, 0);
    const { commonestFare } = own.reduce((most, each) => (each.trips > most.trips ? each : most));
    const months = own.flatMap(({ month }) => month ?? []);
    return (
      `${count(trips)} ${name}${months.length > 0 ? ` in ${someOf(months)}` : ''} have a fare, most often ` +
      `${money(commonestFare)}, that doesn't follow the distance as their total does. They are kept, with a null fare` +
      (own.some((each) => each.wholeHours) ? ', and a null duration where their times give only whole hours.' : '.')
    );
  });
}

/** A list that stops after a few. */
export function someOf(items: readonly string[], most = 3): string {
  return listOf(items.length > most + 1 ? [...items.slice(0, most), `${count(items.length - most)} more`] : items);
}
