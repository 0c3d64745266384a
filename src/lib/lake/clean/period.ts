/** The first and last month of a file's trips, as `2023-01`. */
export interface Period {
  from: string;
  to: string;
}

/** The records begin in 2009. The far bound only has to tell a year such as 3019 from a real one. */
const POSSIBLE: Period = { from: '2009-01', to: '2099-12' };

/** A month is part of the period if it has this share of the rows of a typical month. */
const SHARE_OF_TYPICAL = 0.01;

/** A name such as `yellow_tripdata_2023-01` is believed if this share of the rows bears it out. */
const SHARE_FOR_NAME = 0.8;

interface Month {
  month: string;
  rows: number;
}

const total = (months: Month[]) => months.reduce((sum, { rows }) => sum + rows, 0);

/** Months since the year 0. */
function monthNumber(month: string): number {
  return Number(month.slice(0, -3)) * 12 + Number(month.slice(-2)) - 1;
}

/** The first instant of the month, or of a later one, in seconds since 1970. */
export function monthStart(month: string, monthsLater = 0): number {
  return Date.UTC(1970, monthNumber(month) - 1970 * 12 + monthsLater) / 1000;
}

/**
 * The months that a file is about, leaving out those that only a meter with a wrong clock puts in it.
 * @param rowsByMonth The file's rows for each month of pickup.
 */
export function periodOf(rowsByMonth: Record<string, number>, fileName: string): Period {
  const months = Object.entries(rowsByMonth)
    .map(([month, rows]) => ({ month, rows }))
    .filter(({ month }) => month.length === 7 && month >= POSSIBLE.from && month <= POSSIBLE.to)
    .sort((a, b) => monthNumber(a.month) - monthNumber(b.month));
  if (months.length === 0) return POSSIBLE;

  const named = [...fileName.matchAll(/(?<!\d)(20\d\d)[-_]?([01]\d)(?!\d)/g)].map((match) => `${match[1]}-${match[2]}`);
  if (named.length === 1 && rowsByMonth[named[0]] >= SHARE_FOR_NAME * total(months)) {
    return { from: named[0], to: named[0] };
  }
  const typical = months.reduce((sum, { rows }) => sum + rows * rows, 0) / total(months);
  const busy = months.filter(({ rows }) => rows >= SHARE_OF_TYPICAL * typical);
  // Strays at one end lengthen the span that those at the other are held against, so the start is tried twice.
  const core = withoutStrays(withoutStrays(withoutStrays(busy).reverse()).reverse());
  return { from: core[0].month, to: core[core.length - 1].month };
}

/** Drops a few leading rows that lie further from the rest than a year, and than the rest's own span. */
function withoutStrays(months: Month[]): Month[] {
  const few = Math.max(3, 0.02 * total(months));
  const apart = (a: Month, b: Month) => Math.abs(monthNumber(a.month) - monthNumber(b.month));
  const start = months.findLastIndex((month, at) => {
    const strays = total(months.slice(0, at));
    if (at === 0 || strays > few || 2 * strays >= total(months)) return false;
    return apart(months[at - 1], month) > Math.max(12, apart(month, months[months.length - 1]));
  });
  return months.slice(Math.max(0, start));
}

const [EARLIEST, LATEST] = [monthStart('0001-01'), monthStart('9999-12')];

/** Seconds since 1970 as a SQL timestamp. */
export function timeLiteral(seconds: number): string {
  const time = new Date(Math.min(LATEST, Math.max(EARLIEST, seconds)) * 1000);
  return `TIMESTAMP '${time.toISOString().slice(0, 19).replace('T', ' ')}'`;
}
