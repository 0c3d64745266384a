import { finding, type Finding } from '../../core/finding.js';
import { inSentence, money, percent } from '../../core/format.js';
import { md } from '../../core/markdown.js';
import type { DataTable } from '../../trips/data-table.js';

interface PersonaFares {
  persona: string;
  trips: number;
  mean_fare: number;
}

/** A persona with fewer trips, or whose fares are less far above the rest's, is no finding. */
const LEAST = { trips: 30, ratio: 1.25 };

/**
 * The persona whose share of the fares most exceeds its share of the trips.
 * @param fares Has `persona`, `trips` and `mean_fare`.
 */
export function fareFinding(fares: DataTable, figure?: string): Finding {
  const rows = fares.objects() as unknown as PersonaFares[];
  const sum = (valueOf: (row: PersonaFares) => number) => rows.reduce((some, row) => some + valueOf(row), 0);
  const [trips, dollars] = [sum((row) => row.trips), sum((row) => row.trips * row.mean_fare)];
  const top = rows
    .map((row) => ({
      ...row,
      share: row.trips / trips,
      fareShare: (row.trips * row.mean_fare) / dollars,
      othersFare: (dollars - row.trips * row.mean_fare) / (trips - row.trips),
    }))
    .filter((row) => Math.min(row.trips, trips - row.trips) >= LEAST.trips)
    .filter((row) => row.mean_fare >= LEAST.ratio * row.othersFare)
    .sort((a, b) => b.fareShare - b.share - (a.fareShare - a.share))
    .at(0);
  const opening = md`Of ${rows.length} kinds of trip, by when and where they run,`;
  if (!top) {
    const text = md`${opening} none with ${LEAST.trips} trips or more is much dearer than the rest.`;
    return finding(text, { headline: 'Mean fare of each persona', interest: 0 });
  }
  const [share, fareShare] = [top.share, top.fareShare].map((part) => percent(part, top.share < 0.1 ? 1 : 0));
  return finding(
    md`${opening} the **${inSentence(top.persona)}** brings in most above its share: its mean fare is ${money(top.mean_fare)}, against
${money(top.othersFare)} for the rest.`,
    {
      headline: `The ${inSentence(top.persona)} is ${share} of trips but ${fareShare} of fares`,
      interest: Math.min(0.8, 0.35 + 2 * (top.fareShare - top.share)),
      figure,
    },
  );
}
