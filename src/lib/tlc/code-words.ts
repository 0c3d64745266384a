// The words that files have in place of codes. Each pattern is tried on a cell in lower case, and the first to match wins.

import { PAYMENT, RATE } from './codes.js';
import type { Field } from './columns.js';
import type { Service } from './services.js';

export const CODE_WORDS: Partial<Record<Field, [code: number, pattern: string][]>> = {
  vendor: [
    [1, '^cmt|^creative.?mobile'],
    [2, '^vts|^curb|^veri.?fone'],
    [3, '^dds|^digital.?dispatch'],
    [6, '^myle'],
    [7, '^helix'],
  ],
  payment_type: [
    [PAYMENT.card, '^(crd|cre|(credit|debit|card)([ _/-]?(card|debit|payment))?)$'],
    [PAYMENT.cash, '^(csh|cas|cash([ _-]?payment)?)$'],
    [PAYMENT.flexFare, '^flex'],
    [PAYMENT.noCharge, '^(noc|no|no.?charge)$'],
    [PAYMENT.dispute, '^(dis|disputed?)$'],
    [PAYMENT.unknown, '^(unk|unknown)$'],
    [PAYMENT.voided, '^void'],
  ],
  rate_code: [
    [RATE.standard, '^standard'],
    [RATE.jfk, '^jfk'],
    [RATE.newark, '^newark|^ewr'],
    [RATE.suburbs, '^nassau|^westchester'],
    [RATE.negotiated, '^negotiated'],
    [RATE.group, '^group'],
    [RATE.unknown, 'unknown$'],
  ],
  trip_type: [
    [1, '^street|^hail'],
    [2, '^dispatch'],
  ],
};

/** The dictionary's words for `store_and_fwd_flag`. */
export const STORED_WORDS = { yes: '^(y\\W+)?store.(and|&).f', no: '^(n\\W+)?not.(a.)?store' };

const SERVICE_WORDS: [Service, RegExp][] = [
  ['yellow', /yellow|medallion|tpep|^y$/i],
  ['green', /green|boro|lpep|^shl$|^g$/i],
  ['fhvhv', /fhv|hvfhs|uber|lyft|^(via|juno|hv000\d)$|for.?hire/i],
];

/** The service that a cell names. */
export function serviceNamed(word: string): Service | undefined {
  return SERVICE_WORDS.find(([, pattern]) => pattern.test(word))?.[0];
}
