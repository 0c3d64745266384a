import type { Workspace } from '../lake/workspace.js';

/** Stands for the month of a row with no date, or with one outside the months that the files are about. */
export const OTHER_MONTH = 'Other';

/** SQL for a gold table's `month`, with that of a misdated row replaced so that 2008 doesn't stretch a time axis. */
export function reportedMonthSql({ intake }: Workspace): string {
  const periods = intake.files
    .filter(({ months }) => Object.keys(months).length > 0)
    .map(({ period }) => `month BETWEEN '${period.from}' AND '${period.to}'`);
  return `CASE WHEN ${['false', ...new Set(periods)].join(' OR ')} THEN month ELSE '${OTHER_MONTH}' END`;
}

/** Every month from the first to the last, so that a gap shows as one; unless they span more than twenty years. */
export function monthsSpanning(months: readonly string[]): string[] {
  const numbers = months.map((month) => Number(month.slice(0, -3)) * 12 + Number(month.slice(-2)) - 1);
  const [first, last] = [Math.min(...numbers), Math.max(...numbers)];
  if (!(last - first < 240) || months.length === 0) return [...new Set(months)].sort();
  return Array.from({ length: last - first + 1 }, (_, at) => {
    const month = first + at;
    return `${String(Math.floor(month / 12)).padStart(4, '0')}-${String((month % 12) + 1).padStart(2, '0')}`;
  });
}
