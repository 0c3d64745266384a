import { InputError } from '../../core/errors.js';
import type { Service } from '../services.js';

/** The first month of each service's records. Earlier weather is of no use to any. */
const FIRST_MONTH: Record<Service | 'weather', string> = {
  yellow: '2009-01',
  green: '2013-08',
  fhvhv: '2019-02',
  weather: '2009-01',
};

const END = String.raw`(\d{4})(?:[-/](0?[1-9]|1[0-2]))?`;
const PERIOD = new RegExp(String.raw`^${END}(?:\s*(?:\.\.|[:\-–])\s*${END})?$`);

const REMEDY = 'Give years, months or ranges, such as 2023, 2024-01 or 2022-11..2023-02.';

/**
 * The months, such as `2023-01`, that these years, months and ranges cover: in order, each once, and none from before
 * the service's records begin or after `today`.
 */
export function monthsOf(service: Service | 'weather', periods: readonly string[], today = new Date()): string[] {
  if (periods.length === 0) throw new InputError('No period is named.', REMEDY);
  const [first, last] = [FIRST_MONTH[service], today.toISOString().slice(0, 7)];
  const months = periods.flatMap((period) => {
    const possible = expand(period).filter((month) => month >= first && month <= last);
    if (possible.length > 0) return possible;
    throw new InputError(`There are no ${service} records for ${period}.`, `Give a period from ${first} to ${last}.`);
  });
  return [...new Set(months)].sort();
}

function expand(period: string): string[] {
  const parts: (string | undefined)[] | null = PERIOD.exec(period.trim());
  if (parts === null) throw new InputError(`"${period}" is not a year, a month or a range.`, REMEDY);
  const [, fromYear, fromMonth, toYear, toMonth] = parts;
  const from = Number(fromYear) * 12 + Number(fromMonth ?? 1) - 1;
  const to = Number(toYear ?? fromYear) * 12 + Number((toYear ? toMonth : fromMonth) ?? 12) - 1;
  if (to < from) throw new InputError(`The range ${period} ends before it starts.`, 'Put the earlier end first.');
  return Array.from({ length: to - from + 1 }, (_, at) => {
    const month = from + at;
    return `${String(Math.floor(month / 12)).padStart(4, '0')}-${String((month % 12) + 1).padStart(2, '0')}`;
  });
}
