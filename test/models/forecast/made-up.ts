import { randomNormal, seededRandom } from '#lib/core/random.js';

export interface Cell {
  day: string;
  hour: number;
  weekday: number;
  zone: number;
}

const shape = ({ hour, weekday }: Cell) => (1.2 + Math.sin((hour - 9) / 4)) * (weekday >= 5 ? 0.7 : 1);

/** The mean of an ordinary hour. Zone 1 is five times as busy as zone 2. */
export const usual = (cell: Cell) => shape(cell) * (cell.zone === 1 ? 100 : 20);

export const daysFrom = (first: string, days: number) =>
  Array.from({ length: days }, (_, at) => new Date(Date.parse(first) + at * 86_400_000).toISOString().slice(0, 10));

export function cellOf(time: string, zone: number): Cell {
  const day = time.slice(0, 10);
  return { day, hour: Number(time.slice(11, 13)), weekday: (new Date(day).getUTCDay() + 6) % 7, zone };
}

/** Hourly counts of two zones, with the noise of chance. `factor` scales an hour's mean; at 0 it has no row. */
export function madeUp(first: string, days: number, factor: (cell: Cell) => number = () => 1) {
  const random = seededRandom();
  const hours = Array.from({ length: 24 }, (_, hour) => ` ${String(hour).padStart(2, '0')}:00:00`);
  return daysFrom(first, days).flatMap((day) =>
    hours.flatMap((hour) =>
      [1, 2].flatMap((zone) => {
        const cell = cellOf(day + hour, zone);
        const mean = usual(cell) * factor(cell);
        const rides = Math.max(0, Math.round(mean + Math.sqrt(mean) * randomNormal(random)));
        return mean > 0 ? { at: day + hour, zone, rides } : [];
      }),
    ),
  );
}

/** Heavy rain on about one day in five. */
export function madeUpWeather(first: string, days: number) {
  const random = seededRandom(7);
  return daysFrom(first, days).map((day) => ({ day, rain_mm: random() < 0.2 ? 20 : 0 }));
}
