import { InputError } from '../core/errors.js';

/** The kinds of trip that have a fare: yellow cabs, green (borough) cabs, and high-volume for-hire vehicles. */
export const SERVICES = ['yellow', 'green', 'fhvhv'] as const;

export type Service = (typeof SERVICES)[number];

export const SERVICE_NAMES: Record<Service, string> = { yellow: 'Yellow', green: 'Green', fhvhv: 'For-hire (FHVHV)' };

/** The service of this name, in any letter case. */
export function serviceNamed(name: string): Service {
  const service = SERVICES.find((known) => known === name.toLowerCase());
  if (service === undefined) throw new InputError(`"${name}" is not a service.`, 'Give yellow, green or fhvhv.');
  return service;
}

/** A service before the word "trips". */
export const SERVICE_KINDS: Record<Service, string> = { yellow: 'yellow', green: 'green', fhvhv: 'for-hire' };
