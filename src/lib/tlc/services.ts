/** The kinds of trip that have a fare: yellow cabs, green (borough) cabs, and high-volume for-hire vehicles. */
export const SERVICES = ['yellow', 'green', 'fhvhv'] as const;

export type Service = (typeof SERVICES)[number];

export const SERVICE_NAMES: Record<Service, string> = { yellow: 'Yellow', green: 'Green', fhvhv: 'For-hire (FHVHV)' };
