// The service of each row. A file may mix them, as a table of both kinds of cab does.

import { basename } from 'node:path';
import { plural } from '../../../core/format.js';
import type { Engine } from '../../../engine/engine.js';
import { serviceNamed } from '../../../tlc/code-words.js';
import { PAYMENT } from '../../../tlc/codes.js';
import { serviceOf } from '../../../tlc/columns-layout.js';
import { nameKey } from '../../../tlc/columns.js';
import type { Service } from '../../../tlc/services.js';
import type { Meaning } from './meaning.js';

export interface ServiceFound {
  /** Over the typed rows. */
  sql: string;
  /** The service of every row, if that is known before they are read. */
  only?: Service;
  /** False if nothing in the file or the settings speaks of New York's services. */
  isTold: boolean;
  warning?: string;
}

/** The rows that have one value in the column of services. Only green cabs record a trip type. */
interface Group {
  label: string | null;
  trips: number;
  typed: number;
  /** Those without a trip type that have other codes. Green trips lack either all or none. */
  untyped: number;
  flex: number;
}

const CODED = 'coalesce(rate_code, payment_type) IS NOT NULL';
const MOST_LABELS = 200;

/** A few green trips in a thousand have codes but no trip type. */
const isGreen = ({ typed, untyped }: Pick<Group, 'typed' | 'untyped'>) => typed > 20 * untyped;

/** @param rows A query of the file's fields in their types, and of its cells. */
export async function findService(
  engine: Engine,
  meaning: Meaning,
  { path, rows, given }: { path: string; rows: string; given?: Service },
): Promise<ServiceFound> {
  const { fields, names } = meaning;
  const named = serviceOf(names, basename(path));
  const byColumn = (fields.get('pickup_at') ?? []).flatMap((at) => {
    const cab = /^[tl]pep/.exec(nameKey(names[at]))?.[0];
    return cab ? [{ at, service: cab === 'tpep' ? 'yellow' : 'green' }] : [];
  });
  const hasBoth = new Set(byColumn.map(({ service }) => service)).size > 1;
  const mayMix =
    fields.has('trip_type') && !hasBoth && named !== 'fhvhv' && (named !== 'green' || fields.has('airport_fee'));
  const groups = fields.has('service') || mayMix ? await groupsOf(engine, rows) : [];

  const cases: string[] = [];
  const when = ({ label }: Group, service: Service | undefined) => {
    if (label !== null && service) cases.push(`WHEN service = ${engine.dialect.text(label)} THEN '${service}'`);
  };
  const found = (otherwise: Service, warning?: string, isTold = true): ServiceFound => {
    const sql = cases.length > 0 ? `CASE ${cases.join(' ')} ELSE '${otherwise}' END` : `'${otherwise}'`;
    return { sql, only: cases.length > 0 ? undefined : otherwise, isTold, warning };
  };
  for (const group of groups) when(group, serviceNamed(group.label ?? ''));
  if (hasBoth) cases.push(...byColumn.map(({ at, service }) => `WHEN c${at} IS NOT NULL THEN '${service}'`));
  const open = groups.filter(({ label }) => !serviceNamed(label ?? ''));
  if (hasBoth || (groups.length > 0 && open.length === 0)) return found(named ?? given ?? 'yellow');

  const sum = (what: Exclude<keyof Group, 'label'>) => open.reduce((all, group) => all + group[what], 0);
  const [typed, untyped] = [sum('typed'), sum('untyped')];
  const [column, labels] = [names[meaning.of('service') ?? -1], open.flatMap(({ label }) => label ?? [])];
  if (mayMix && typed > 0 && !isGreen({ typed, untyped }) && given !== 'green') {
    for (const group of open) when(group, isGreen(group) ? 'green' : group.typed === 0 ? 'yellow' : undefined);
    cases.push("WHEN trip_type IN (1, 2) THEN 'green'", `WHEN ${CODED} THEN 'yellow'`);
    // Where yellow trips without codes are marked as Flex Fare, those that have none at all are green.
    const guess = `only some trips have a trip type, as green ones do, so it is taken for a table of both kinds of cab; if all are green, give --service green.`;
    return found(sum('flex') > 0 || typed > untyped ? 'green' : 'yellow', guess);
  }
  const told = named ?? (typed > 0 ? 'green' : given);
  const isNumbered = labels.length > 0 && labels.every((label) => /^[12](\.0+)?$/.test(label));
  if (isNumbered && nameKey(column) === 'cabtypeid' && (labels.length > 1 || !told)) {
    for (const group of open) when(group, Number(group.label) === 1 ? 'yellow' : 'green');
    return found(told ?? 'yellow', `${column} is taken to be 1 for yellow and 2 for green.`);
  }
  const service = told ?? (fields.has('trip_type') || fields.has('ehail_fee') ? 'green' : 'yellow');
  const assumed = `so ${service} is assumed${told ? '.' : '; --service sets it.'}`;
  if (labels.length > 0)
    return found(service, `${column} has "${labels[0]}", which names no service, ${assumed}`, !!told);
  const some = open.length < groups.length ? ` of ${plural(sum('trips'), 'row')}` : '';
  return found(service, told ? undefined : `nothing tells the service${some}, ${assumed}`, !!told);
}

function groupsOf(engine: Engine, rows: string): Promise<Group[]> {
  return engine.query<Group>(
    `SELECT service AS label, count(*) AS trips, count(*) FILTER (WHERE trip_type IN (1, 2)) AS typed,
        count(*) FILTER (WHERE coalesce(trip_type, 0) NOT IN (1, 2) AND ${CODED}) AS untyped,
        count(*) FILTER (WHERE payment_type = ${PAYMENT.flexFare}) AS flex
      FROM (${rows}) WHERE bad_line IS NULL GROUP BY service ORDER BY trips DESC, label NULLS LAST LIMIT ${MOST_LABELS}`,
  );
}
