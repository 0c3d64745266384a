// Where the demand is, and how it pays.
import { plot } from '../../charts/plot/plot.js';
import { finding, type Finding } from '../../core/finding.js';
import { count, listOf, percent } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import { requireColumns } from '../../lake/require-columns.js';
import type { Selection } from '../../lake/workspace.js';
import { PAYMENT } from '../../tlc/codes.js';
import { SERVICE_NAMES } from '../../tlc/services.js';
import { byService, ranked } from '../../trips/groups.js';
import { isClear } from '../../trips/resample.js';
import { withShares } from './charts/hours.js';
import { boroughFlows, zonePickups, type ZonePickups } from './questions/flows.js';
import { gapsByDays } from './questions/gap.js';
import { isInCity, ridesOf, someOf, type TripGroup } from './questions/shared.js';
import { largestService, noClearGap, ofEachService, placeName, SERVICE_WORDS, type Answer } from './words.js';

/** A borough's share of anything rests on at least this many rides. */
const FEWEST_RIDES = 200;

export function zoneNote(pickups: readonly ZonePickups[]): Markdown {
  return ofEachService(pickups, (own) => {
    const zones = ranked(withShares([own]), (zone) => zone.trips);
    let covered = 0;
    const half = zones.findIndex((zone) => (covered += zone.share) >= 0.5) + 1;
    const top = zones.slice(0, 3).map((zone) => `${zone.pickup_zone} (${percent(zone.share, 0)})`);
    return joinMarkdown([
      md`Pickups are led by ${listOf(top)}.`,
      half > 3 && md`Half are in just ${count(half)} of the ${count(zones.length)} zones with any.`,
    ]);
  });
}

export interface PickupsByPlace {
  text: Finding;
  zones: { zone: number | null; pickups: number }[];
}

/** The largest service's leading borough, and its pickups in each zone. */
export async function pickupsByPlace(selection: Selection): Promise<PickupsByPlace> {
  const workspace = await selection.resolve();
  const boroughs = ranked(
    withShares([largestService(await boroughFlows(workspace, ['pickup_borough']))]),
    (row) => row.trips,
  );
  const [{ service, pickup_borough: borough, share, trips }] = someOf(
    boroughs.filter((row) => isInCity(row.pickup_borough)),
    'The view by borough needs a pickup in the city.',
  );
  const hasZones = workspace.lacks('pickup_zone', 'pickup_zone_id').length < 2;
  const zones = (hasZones ? await zonePickups(workspace) : []).filter((zone) => zone.service === service);
  const headline = `${percent(share, 0)} of ${SERVICE_WORDS[service]} pickups are in ${placeName(borough)}`;
  const isSurprise = service === 'green' && borough === 'Manhattan';
  const opening = isSurprise
    ? md`These cabs were brought in for the outer boroughs, and in Manhattan may be hailed only in the north. Yet **${headline}**.`
    : md`**${headline}**.`;
  // Trips that were selected for being in one borough say nothing by being there.
  const isTelling = boroughs.length > 1 && trips >= FEWEST_RIDES;
  return {
    text: finding(joinMarkdown([opening, zoneNote(zones)]), {
      headline,
      interest: isTelling ? (isSurprise ? 0.5 + share / 2 : 0.6 * share) : 0,
      figure: 'fig-zone-map',
    }),
    zones: zones.map((zone) => ({ zone: zone.pickup_zone_id, pickups: zone.trips })),
  };
}

/** The rides of one borough that say how they were paid. */
interface Payments extends TripGroup {
  borough: string;
  cash_share: number;
  /** The same of the cleaned trips alone. */
  cleaned_share: number | null;
  /** Of all its rides. */
  unrecorded_share: number;
}

const IS_RECORDED = `payment_type NOT IN (${PAYMENT.flexFare}, ${PAYMENT.unknown})`;
const IN_CASH = `CASE WHEN payment_type = ${PAYMENT.cash} THEN 1e0 WHEN ${IS_RECORDED} THEN 0e0 END`;

/** Cash's share of payments in each borough. Cleaning may take one borough's card rides, so every ride counts. */
export async function cashByBorough(selection: Selection): Promise<Answer> {
  const workspace = await selection.resolve();
  requireColumns(workspace, 'The view of cash', 'payment_type', 'pickup_borough');
  const found = await workspace.query<Payments>(
    `SELECT service, pickup_borough AS borough, count(cash) AS trips, avg(cash) AS cash_share,
       avg(cash) FILTER (WHERE kept) AS cleaned_share, 1 - count(cash) / count(*) AS unrecorded_share
     FROM (SELECT *, ${IN_CASH} AS cash FROM ${ridesOf(workspace)}) WHERE pickup_borough IS NOT NULL
     GROUP BY service, pickup_borough HAVING count(cash) >= ${FEWEST_RIDES} ORDER BY cash_share DESC, borough`,
  );
  const services = byService(found.filter((row) => isInCity(row.borough))).filter((own) => own.length > 1);
  const rows = someOf(services.flat(), `The view of cash needs two boroughs with ${FEWEST_RIDES} payments.`);
  const [most, ...others] = largestService(rows);
  const [other] = ranked(others, (row) => row.trips);
  const of = ({ service, borough }: Payments) =>
    `service = '${service}' AND pickup_borough = ${workspace.engine.dialect.text(borough)}`;
  const [gap] = await gapsByDays(workspace, {
    from: `(SELECT *, ${IN_CASH} AS cash FROM ${ridesOf(workspace)}) AS rides`,
    ratios: [['cash', 'cash * 0 + 1']],
    first: of(most),
    second: of(other),
  });
  const [high, low] = [most, other].map((row) => `${percent(row.cash_share, 0)} in ${placeName(row.borough)}`);
  const headline = `Cash pays for ${percent(most.cash_share, 0)} of ${SERVICE_WORDS[most.service]} rides in ${placeName(most.borough)}, ${low}`;
  const text = joinMarkdown([
    md`Of ${SERVICE_WORDS[most.service]} rides that record a way of paying, cash is **${high}**, against ${low}${isClear(gap) ? '' : `: ${noClearGap(gap)}`}.`,
    most.cleaned_share !== null &&
      Math.abs(most.cleaned_share - most.cash_share) >= 0.03 &&
      md`The cleaned trips alone would put ${placeName(most.borough)} at ${percent(most.cleaned_share, 0)}, since the rides that cleaning rejects there are ${most.cleaned_share > most.cash_share ? 'less' : 'more'} often paid in cash.`,
    most.unrecorded_share >= 0.1 &&
      md`No way of paying is recorded for ${percent(most.unrecorded_share, 0)} of rides in ${placeName(most.borough)}.`,
  ]);
  return {
    text: finding(text, {
      headline,
      interest: isClear(gap) && most.unrecorded_share < 0.5 ? Math.min(0.85, 0.35 + 2 * gap.value) : 0,
      figure: 'fig-cash',
    }),
    chart: plot(
      rows.map((row) => ({ ...row, name: SERVICE_NAMES[row.service] })),
      {
        mark: 'bar',
        x: 'borough',
        y: 'cash_share',
        color: services.length > 1 ? 'name' : undefined,
        title: isClear(gap) ? headline : 'Cash, by borough of pickup',
        xTitle: 'Borough of pickup',
        yTitle: 'Paid in cash',
        subtitle: `Boroughs with ${FEWEST_RIDES} recorded payments or more.`,
      },
    ),
  };
}
