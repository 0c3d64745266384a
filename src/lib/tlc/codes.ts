// The codes of TLC's data dictionaries.

/** A code, its name, and how the files of 2009-2014 spell it (in lower case: they use any). */
export interface Code {
  code: number;
  name: string;
  spellings?: readonly string[];
}

export const VENDORS: readonly Code[] = [
  { code: 1, name: 'Creative Mobile', spellings: ['cmt'] },
  { code: 2, name: 'Curb', spellings: ['vts'] },
  // Digital Dispatch left before the codes became numbers, so it takes one that the dictionaries leave free.
  { code: 3, name: 'Digital Dispatch', spellings: ['dds'] },
  { code: 6, name: 'Myle' },
  { code: 7, name: 'Helix' },
];

export const RATE = { standard: 1, jfk: 2, newark: 3, suburbs: 4, negotiated: 5, group: 6, unknown: 99 } as const;

export const RATE_CODES: readonly Code[] = [
  { code: RATE.standard, name: 'Standard' },
  { code: RATE.jfk, name: 'JFK flat fare' },
  { code: RATE.newark, name: 'Newark' },
  { code: RATE.suburbs, name: 'Nassau or Westchester' },
  { code: RATE.negotiated, name: 'Negotiated' },
  { code: RATE.group, name: 'Group ride' },
  { code: RATE.unknown, name: 'Unknown' },
];

export const PAYMENT = { flexFare: 0, card: 1, cash: 2, noCharge: 3, dispute: 4, unknown: 5, voided: 6 } as const;

export const PAYMENT_TYPES: readonly Code[] = [
  { code: PAYMENT.flexFare, name: 'Flex Fare', spellings: ['flex fare'] },
  { code: PAYMENT.card, name: 'Card', spellings: ['crd', 'cre', 'credit', 'credit card', 'card'] },
  { code: PAYMENT.cash, name: 'Cash', spellings: ['csh', 'cas', 'cash'] },
  { code: PAYMENT.noCharge, name: 'No charge', spellings: ['noc', 'no', 'no charge'] },
  { code: PAYMENT.dispute, name: 'Dispute', spellings: ['dis', 'dispute'] },
  { code: PAYMENT.unknown, name: 'Unknown', spellings: ['unk', 'unknown'] },
  { code: PAYMENT.voided, name: 'Voided', spellings: ['voided', 'voided trip'] },
];

/** The companies behind high-volume for-hire trips. */
export const LICENSES: Readonly<Record<string, string>> = {
  HV0002: 'Juno',
  HV0003: 'Uber',
  HV0004: 'Via',
  HV0005: 'Lyft',
};

export const ZONE = { newark: 1, jfk: 132, laGuardia: 138, unknown: 264, outside: 265 } as const;

/** What the zone tables call the borough of the two zones that are no place. */
export const NO_BOROUGH: readonly string[] = ['Unknown', 'N/A', 'Outside of NYC'];

export const AIRPORT_ZONES: readonly number[] = [ZONE.newark, ZONE.jfk, ZONE.laGuardia];

/** Midtown Center, East and North, and Penn Station. */
export const MIDTOWN_ZONES: readonly number[] = [161, 162, 163, 186];

export const MANHATTAN_ZONES: ReadonlySet<number> = new Set([
  4, 12, 13, 24, 41, 42, 43, 45, 48, 50, 68, 74, 75, 79, 87, 88, 90, 100, 103, 104, 105, 107, 113, 114, 116, 120, 125,
  127, 128, 137, 140, 141, 142, 143, 144, 148, 151, 152, 153, 158, 161, 162, 163, 164, 166, 170, 186, 194, 202, 209,
  211, 224, 229, 230, 231, 232, 233, 234, 236, 237, 238, 239, 243, 244, 246, 249, 261, 262, 263,
]);

/** The name of a code: `Code 4` if the dictionaries don't list it, `Not recorded` if there is none. */
export function codeName(codes: readonly Code[], code: number | null | undefined): string {
  if (code == null || Number.isNaN(code)) return 'Not recorded';
  return codes.find((entry) => entry.code === code)?.name ?? `Code ${code}`;
}
