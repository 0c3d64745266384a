// Times as a New Yorker writes them.

/** `8:30 am` or `5 pm` of an hour with its fraction, which may lie in another day. */
export function clockText(hour: number): string {
  const minutes = ((Math.round(hour * 60) % 1440) + 1440) % 1440;
  const [whole, part] = [Math.floor(minutes / 60), minutes % 60];
  return `${whole % 12 || 12}${part === 0 ? '' : `:${String(part).padStart(2, '0')}`}\u00a0${whole < 12 ? 'am' : 'pm'}`;
}

/** `45 min` or `1 h 10 min` */
export function minutesText(minutes: number): string {
  const [hours, rest] = [Math.floor(Math.round(minutes) / 60), Math.round(minutes) % 60];
  const parts = [hours > 0 && `${hours}\u00a0h`, (rest > 0 || hours === 0) && `${rest}\u00a0min`];
  return parts.filter(Boolean).join('\u00a0');
}

/** The hour, with its fraction, at the end of `08:30` or `2025-01-15 08:30`. */
export function hourOf(time: string): number {
  return Number(time.slice(-5, -3)) + Number(time.slice(-2)) / 60;
}
