import { SERVICE_NAMES, type Service } from '../../tlc/services.js';
import { OTHER_MONTH } from '../../trips/months.js';

/** The fields that the filters of service, year and month read. */
export function dated({ service, month }: { service: Service; month: string }) {
  return { service: SERVICE_NAMES[service], year: month === OTHER_MONTH ? month : month.slice(0, -3), month };
}
