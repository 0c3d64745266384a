import type { BoroughJoin } from './questions/boroughs.js';
import { table, type TextTable } from '../../charts/table.js';
import { percent } from '../../core/format.js';
import type { Intake } from '../../lake/intake.js';
import { matchColumns, nameKey, type Field } from '../../tlc/columns.js';
import { SERVICE_NAMES, SERVICES, type Service } from '../../tlc/services.js';

/** Silver's main columns, each with any other field that it may be made from. */
const MAIN_COLUMNS: [column: Field, ...others: Field[]][] = [
  ['pickup_at'],
  ['dropoff_at'],
  ['distance_miles'],
  ['duration_min'],
  ['pickup_zone_id'],
  ['dropoff_zone_id'],
  ['passengers'],
  ['rate_code'],
  ['payment_type'],
  ['fare'],
  ['tip'],
  ['tolls'],
  ['total'],
];

/** What each service's files call silver's main columns. */
export function schemaTable({ files }: Intake): TextTable {
  const namesIn = (service: Service) => (fields: Field[]) => {
    const own = files.filter((file) => file.services.includes(service));
    const names = own.flatMap(({ columns }) => {
      const found = matchColumns(columns).fields;
      return fields.flatMap((field) => found.get(field) ?? []).map((at) => columns[at].trim());
    });
    const spellings = names.filter((name, at) => names.findIndex((other) => nameKey(other) === nameKey(name)) === at);
    const derived = own.some((file) => file.fields.some((field) => field === fields[0]));
    return spellings.join(', ') || (derived ? '(worked out)' : '–');
  };
  const services = SERVICES.filter((service) => files.some((file) => file.services.includes(service)));
  const found = MAIN_COLUMNS.filter((fields) => services.some((service) => namesIn(service)(fields) !== '–'));
  const heading = (service: Service) => (services.length > 1 ? `${SERVICE_NAMES[service]} files` : 'In the files');
  return table(found, {
    'In silver': ([column]) => column,
    ...Object.fromEntries(services.map((service) => [heading(service), namesIn(service)])),
  });
}

export function boroughsTable(joins: readonly BoroughJoin[]): TextTable {
  return table(joins, {
    Service: ({ service }) => SERVICE_NAMES[service],
    'Borough known at both ends': ({ placed, trips }) => percent(placed / trips),
    'Of those, in one borough': ({ withinBorough, placed }) => percent(withinBorough / placed),
    'Commonest pair': ({ commonest, placed }) =>
      commonest ? `${commonest.pickup} to ${commonest.dropoff} (${percent(commonest.trips / placed)})` : '–',
  });
}
