import type { PersonaProfile } from '../studies/profile.js';
import { SERVICE_NAMES } from '../../../tlc/services.js';
import { barChart } from '../../../charts/bar-chart.js';
import type { Chart } from '../../../charts/chart.js';
import { COLORS } from '../../../charts/theme.js';

/** @deprecated `profileTable` has the shares, and `plot` draws them. */
export function shareChart(profiles: readonly PersonaProfile[]): Chart {
  const mixed = profiles[0].serviceShares.length > 1;
  const rows = profiles.flatMap(({ name, share, fareShare, serviceShares }) =>
    mixed
      ? serviceShares.map((part) => ({ name, of: SERVICE_NAMES[part.service], share: part.share }))
      : [
          { name, of: 'Trips', share },
          { name, of: 'Fares', share: fareShare },
        ],
  );
  const what = mixed ? "each service's trips" : 'trips and of fares';
  return barChart(rows, {
    title: `Each persona's share of ${what}`,
    alt: `Bar chart of each persona's share of ${what}, from the shortest kind of trip to the longest.`,
    label: { field: 'name', title: 'Persona' },
    value: { field: 'share', title: 'Share', format: 'percent' },
    series: { field: 'of', title: 'Share of', colors: { Trips: COLORS.muted, Fares: COLORS.main } },
  });
}
