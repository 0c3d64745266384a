import type { OfficialTotal } from '../../tlc/totals.js';
import type { Weather } from '../../tlc/weather/weather.js';

/** What a workspace knows besides its trips. */
export interface Context {
  /** Changes whenever the weather or the totals do. */
  fingerprint: string;
  /** All that the files hold, whatever the trips' days. Empty without any. */
  weather: Weather & {
    /** The names of the files. */
    files: readonly string[];
    /** Who published them, where that is known. */
    publishers?: readonly string[];
    /** True if taxilab made it up. */
    synthetic: boolean;
  };
  /** Empty without TLC's monthly report. */
  totals: readonly OfficialTotal[];
}

export const NO_CONTEXT: Context = {
  fingerprint: '',
  weather: { days: [], hours: [], files: [], synthetic: false },
  totals: [],
};
