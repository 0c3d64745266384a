// The synthetic year. Times are seconds since 1970 on New York's standard clock, which never jumps.

export const YEAR = 2023;
export const HOUR = 3600;

/** Clocks are an hour ahead between these two moments. */
export const SUMMER_TIME = [Date.UTC(YEAR, 2, 12, 2) / 1000, Date.UTC(YEAR, 10, 5, 1) / 1000];

function summerShift(seconds: number): number {
  return seconds >= SUMMER_TIME[0] && seconds < SUMMER_TIME[1] ? HOUR : 0;
}

/** What the clock shows, as if in UTC. */
export const wallClock = (seconds: number) => new Date((seconds + summerShift(seconds)) * 1000);

/** The start of a month, from 0 for January to 12 for the next. */
export function monthStart(month: number): number {
  const seconds = Date.UTC(YEAR, month) / 1000;
  return seconds - summerShift(seconds);
}
