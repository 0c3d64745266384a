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
