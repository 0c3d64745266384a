// The weather as taxilab holds it: in New York time, in metric units, and with null for what is not known.

export const DAY_VALUES = ['rain_mm', 'snow_mm', 'high_c', 'low_c'] as const;
export const HOUR_VALUES = ['hour_rain_mm', 'hour_temp_c'] as const;

/** `rain_mm` is all that fell, melted snow too, and `snow_mm` is the depth of new snow. A trace is 0. */
export type WeatherDay = Record<(typeof DAY_VALUES)[number], number | null> & {
  /** `2023-09-29` */
  day: string;
};

/** What fell in an hour, and the temperature during it. */
export type WeatherHour = Record<(typeof HOUR_VALUES)[number], number | null> & {
  /** Its start on the clock, as `2023-09-29 08:00:00`. */
  hour: string;
};

/** In order of time, and each day and hour once. Those of which nothing is known are left out. */
export interface Weather {
  days: readonly WeatherDay[];
  hours: readonly WeatherHour[];
}

export const NAME_WEATHER =
  'Name weather files for their days with --weather; `taxilab download weather` fetches them.';

export function isWeatherColumn(name: string): boolean {
  return [...DAY_VALUES, ...HOUR_VALUES].some((column) => column === name.toLowerCase());
}
