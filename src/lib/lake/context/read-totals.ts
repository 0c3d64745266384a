// TLC's monthly report, `data_reports_monthly.csv`.

import { InputError } from '../../core/errors.js';
import type { TaskOptions } from '../../core/progress.js';
import type { Service } from '../../tlc/services.js';
import type { OfficialTotal } from '../../tlc/totals.js';
import { parseTime } from '../read/parse-time.js';
import { readSmall } from '../small-table/read-small.js';
import { Sheet } from './sheet.js';

const COLUMNS = ['month/year', 'license class', 'trips per day'];
const REMEDY = 'Give --totals the file data_reports_monthly.csv, from TLC’s page "Aggregated Reports".';

const CLASSES: [Service, RegExp][] = [
  ['yellow', /^yellow$/i],
  ['green', /^green$/i],
  ['fhvhv', /^fhv\W+high volume$/i],
];

export async function readTotals(path: string, task: TaskOptions): Promise<OfficialTotal[]> {
  const read = await readSmall(path, { ...task, purpose: 'read', columns: /month|class|per day/i });
  const whole = 'rows' in read ? Sheet.ofRows(path, read.rows) : Sheet.ofText(path, read.text, COLUMNS);
  const lacking = COLUMNS.find((name) => !whole.first(name));
  if (lacking) throw new InputError(`${path} is not TLC's monthly report: it has no column "${lacking}".`, REMEDY);
  const classes = whole.texts('license class').map((text) => CLASSES.find(([, pattern]) => pattern.test(text))?.[0]);
  const services = classes.filter((service) => service !== undefined);
  const sheet = whole.where((row) => classes[row] !== undefined);
  // The figures are whole, so a mark before three digits is one of thousands in any locale.
  const [trips, farebox] = ['trips per day', 'farebox per day'].map((name) => {
    const cells = sheet.texts(name).map((cell) => [cell.replace(/[.,](?=\d{3}(?!\d))/g, '')]);
    return new Sheet(path, [name], cells, sheet.lines).numbers(name);
  });
  const totals = new Map<string, OfficialTotal>();
  for (const [row, text] of sheet.texts('month/year').entries()) {
    const month = monthOf(text) ?? sheet.refuse(row, `"${text}" is not a month`);
    const [service, tripsPerDay] = [services[row], trips[row]];
    if (tripsPerDay === null || tripsPerDay <= 0) continue;
    if ((totals.get(month + service)?.tripsPerDay ?? tripsPerDay) !== tripsPerDay) {
      sheet.refuse(row, `${service} trips of ${month} have another total on an earlier line`);
    }
    totals.set(month + service, { month, service, tripsPerDay, fareboxPerDay: farebox[row] });
  }
  if (totals.size === 0) throw new InputError(`${path} has no total of yellow, green or high-volume trips.`, REMEDY);
  return [...totals.values()];
}

/** `2025-05`, or what a spreadsheet makes of it: `May-25`, or the month's first day in either order. */
function monthOf(text: string): string | undefined {
  const readings = [
    parseTime(`${text}-01`, undefined),
    parseTime(`1 ${text}`, 'dmy'),
    parseTime(text, 'mdy'),
    parseTime(text, 'dmy'),
  ];
  const days = readings
    .slice(/^\d{4}\W/.test(text) ? 0 : 1)
    .map((time) => (time === null ? '' : new Date(time / 1000).toISOString()));
  return days.find((day) => day.slice(8, 10) === '01')?.slice(0, 7);
}
