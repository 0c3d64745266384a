import { dateOf, dayOf } from '../../core/days.js';
import { listOf, plural } from '../../core/format.js';
import { SERVICE_NAMES, SERVICES, type Service } from '../../tlc/services.js';
import { TARIFF_KNOWN_UNTIL } from '../../tlc/surcharges.js';
import { featureColumn, featureLabel, featureText } from '../features/features.js';
import { routeOf } from '../features/routes.js';
import type { TripColumns } from '../features/trip-columns.js';
import { givesBills } from '../quote/bill.js';
import { retraining } from '../targets.js';
import { RANGED, type TripModel } from '../trip-model.js';
import { profileFor } from './describe-trip.js';
import type { Trip } from './trip.js';

const FEW_ROUTE_TRIPS = 5;
const TWO_YEARS = 730;

/** A sentence for each way in which one trip is unlike those that the model learnt from. */
export function unlikeTraining(model: TripModel, trip: TripColumns): string[] {
  const service = SERVICES[trip.columns.service[0]];
  const { ranges } = profileFor(model, service);
  const warnings = unseenServices(model, [service]);
  for (const name of RANGED) {
    const [least, most] = ranges[name] ?? [-Infinity, Infinity];
    if (name === 'pickup_at') {
      const [day] = trip.columns.pickup_at;
      if (day >= least - TWO_YEARS && day <= most + TWO_YEARS) continue;
      warnings.push(
        `${dateOf(day)} is over two years from the training trips, of ${dateOf(least)} to ${dateOf(most)}.`,
      );
    } else if (model.features.some((feature) => feature.name === name)) {
      const [value] = featureColumn(name, trip);
      const [own, from, to] = [value, least, most].map((amount) => featureText(name, amount));
      if (value < least || value > most) {
        warnings.push(`${featureLabel(name)} ${own} is unlike the training trips: nearly all had ${from} to ${to}.`);
      } else if (name === 'duration_min' && Number.isNaN(value)) {
        warnings.push('So long and slow a trip is unlike the training trips, and its duration was left out.');
      }
    }
  }
  const taken = model.routes?.route_trips?.[routeOf(trip.columns, 0)] ?? Infinity;
  if (taken < FEW_ROUTE_TRIPS) {
    const trips = taken === 0 ? 'No training trip' : `Only ${plural(taken, 'training trip')}`;
    warnings.push(`${trips} took this route, so the estimate leans on other routes.`);
  }
  return warnings;
}

/** A sentence for each of these services that the model never learnt from. */
export function unseenServices({ profiles, target }: TripModel, services: readonly Service[]): string[] {
  return services
    .filter((service) => !profiles.some((profile) => profile.service === service))
    .map(
      (service) =>
        `The ${target.label} model was trained on no ${SERVICE_NAMES[service]} trips, so it may misjudge them.`,
    );
}

/** What the bills of some trips can't be sure of, given the numbers of their services and the last of their days. */
export function billWarnings(model: TripModel, services: readonly number[], lastDay: number): string[] {
  if (!givesBills(model)) return [];
  const warnings = [];
  if (lastDay > dayOf(TARIFF_KNOWN_UNTIL))
    warnings.push(
      `${dateOf(lastDay)} is past the last tariff that taxilab knows, as of ${TARIFF_KNOWN_UNTIL}. Prices may have changed.`,
    );
  if (services.includes(SERVICES.indexOf('fhvhv')))
    warnings.push(
      'For-hire companies set their own prices, so no tariff binds the fare: it is learnt from past trips.',
    );
  if (!model.charges)
    warnings.push(`The bill has no tolls, which an older taxilab didn't learn. ${retraining(model.target)} again.`);
  else if (model.charges.tolls.length === 0) warnings.push('The bill has no tolls, as the training trips record none.');
  return warnings;
}

export function unusedInputs({ target }: TripModel, trip: Trip): string[] {
  if (target.own) return [];
  const afterPickup = target.preTrip ? (['distance', 'duration', 'rateCode'] as const) : [];
  const unread = [...afterPickup, ...(target.needs.includes('fare') ? [] : (['fare'] as const))];
  const given = unread.filter((name) => trip[name] !== undefined).map((name) => name.replace('Code', ' code'));
  return given.length === 0 ? [] : [`The ${target.label} model doesn't read the ${listOf(given, 'or')} given.`];
}
