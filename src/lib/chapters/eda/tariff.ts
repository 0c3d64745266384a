import { table, type TextTable } from '../../charts/table.js';
import { LacksData } from '../../core/errors.js';
import { money, monthName, percent } from '../../core/format.js';
import type { Selection } from '../../lake/workspace.js';
import { TARIFFS, tariffAt, type Tariff } from '../../tlc/tariff.js';
import { groupsOf, sumOf } from '../../trips/groups.js';

const CHARGES = {
  initialCharge: 'Initial charge',
  unitCharge: 'Each fifth of a mile, or each minute under 12 mph',
  jfkFlatFare: 'Flat fare between JFK and Manhattan',
  newarkSurcharge: 'Trips to Newark, counted in the fare',
  nightExtra: 'Extra from 20:00 to 06:00',
  rushExtra: 'Extra on weekdays from 16:00 to 20:00',
  laGuardiaSurcharge: 'Extra at LaGuardia',
} as const;

/** A tariff with under this share of the trips has only a few that strayed over a file's edge. */
const STRAYS = 0.001;

const dayName = (day: string) => `${Number(day.slice(8))} ${monthName(day.slice(0, 7))}`;

/** The first tariff is older than the records, so only its end is known. */
function headingOf(tariff: Tariff): string {
  return tariff === TARIFFS[0] ? `Before ${dayName(TARIFFS[1].from)}` : `From ${dayName(tariff.from)}`;
}

/** The meter's charges, with a column for each tariff under which yellow and green trips were made. */
export async function tariffTable(selection: Selection): Promise<TextTable> {
  const workspace = await selection.resolve();
  const days = await workspace.query<{ day: string; trips: number }>(`
    SELECT CAST(pickup_at AS DATE) AS day, count(*) AS trips
    FROM silver WHERE service <> 'fhvhv' AND pickup_at IS NOT NULL GROUP BY 1 ORDER BY 1`);
  if (days.length === 0) {
    throw new LacksData('The tariff needs yellow or green trips with dates.', 'Name files that have them with --data.');
  }
  const all = sumOf(days, ({ trips }) => trips);
  const inForce = groupsOf(days, ({ day }) => tariffAt(day))
    .map((own) => ({ tariff: tariffAt(own[0].day), share: sumOf(own, ({ trips }) => trips) / all }))
    .filter(({ share }) => share >= STRAYS);
  const charged = (Object.keys(CHARGES) as (keyof typeof CHARGES)[])
    .filter((charge) => inForce.some(({ tariff }) => tariff[charge] > 0))
    .map((charge) => [CHARGES[charge], ...inForce.map(({ tariff }) => money(tariff[charge]))]);
  const shares = inForce.length > 1 ? [['Share of the cab trips', ...inForce.map(({ share }) => percent(share))]] : [];
  const headings = ['Charge', ...inForce.map(({ tariff }) => headingOf(tariff))];
  return table(
    [...charged, ...shares],
    Object.fromEntries(headings.map((heading, at) => [heading, (row: string[]) => row[at]])),
  );
}
