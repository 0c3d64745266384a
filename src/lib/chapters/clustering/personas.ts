import { table, type TextTable } from '../../charts/table.js';
import { decimal, listOf, percent } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import type { PersonaProfile } from './studies/profile.js';
import { SERVICE_NAMES } from '../../tlc/services.js';
import { measureColumns, tripInWords } from './measures.js';

export function profileTable(profiles: readonly PersonaProfile[]): TextTable {
  const ifKnown = (label: string, field: 'airportShare' | 'crossingShare') =>
    profiles.some((row) => row[field] !== null) ? { [label]: (row: PersonaProfile) => percent(row[field], 0) } : {};
  return table(profiles, {
    Persona: ({ name }) => name,
    'Share of trips': ({ share }) => percent(share),
    'Share of fares': ({ fareShare }) => percent(fareShare),
    ...measureColumns<PersonaProfile>(({ centroid }, format) => format(centroid)),
    'Miles of 8 in 10': ({ usualMiles }) => usualMiles?.map((miles) => decimal(miles)).join('–') ?? '',
    ...ifKnown('Change borough', 'crossingShare'),
    ...ifKnown('Airport', 'airportShare'),
  });
}

/** Says so when the personas pool several services. */
export function servicesNote([{ serviceShares }]: readonly PersonaProfile[]): Markdown | undefined {
  if (serviceShares.length < 2) return undefined;
  const services = listOf(serviceShares.map(({ service }) => SERVICE_NAMES[service]));
  return md`${services} trips are clustered together, so that a persona means the same in each. A persona's fare is
therefore a mean over different price lists, and the larger services weigh more.`;
}

/** The commonest persona, and the longest. */
export function personaAnswer(profiles: readonly PersonaProfile[]): Markdown {
  const common = profiles.reduce((a, b) => (b.trips > a.trips ? b : a));
  const longest = profiles[profiles.length - 1];
  const pooled = common.serviceShares.length > 1 ? ' across the services' : '';
  return joinMarkdown([
    md`The commonest of ${profiles.length} personas is the **${common.name.toLowerCase()}**: ${percent(common.share, 0)}
of trips${pooled}, averaging ${tripInWords(common.centroid)}.`,
    longest !== common &&
      md`The longest, the **${longest.name.toLowerCase()}** (${tripInWords(longest.centroid)}), makes
${percent(longest.share)} of trips and ${percent(longest.fareShare)} of fares.`,
  ]);
}
