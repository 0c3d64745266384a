import { count, listOf } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import type { Selection } from '../../lake/workspace.js';
import { SERVICE_KINDS } from '../../tlc/services.js';

/** The main study's trips were those of this year. */
const YEAR = 2023;

/** How these trips differ from the main study's, and so how far the two sets of figures compare. */
export async function studiesNote(selection: Selection): Promise<Markdown> {
  const workspace = await selection.resolve();
  const { services, trips, synthetic } = workspace;
  if (synthetic)
    return md`The trips here are made up, so their figures and the studies’ show the same methods and no more.`;
  const [{ dated, inYear }] = await workspace.cached('study-year', YEAR, () =>
    workspace.query<{ dated: number; inYear: number }>(
      `SELECT count(pickup_at) AS dated, count(*) FILTER (WHERE year(pickup_at) = ${YEAR}) AS inYear FROM silver`,
    ),
  );
  const differences = [
    services.includes('green') &&
      md`Green cabs may not be hailed in the core of Manhattan or at the airports, where yellow cabs do most of their work.`,
    services.includes('fhvhv') && md`For-hire prices are set by the companies, and follow no meter.`,
    dated === 0 && md`These trips have no dates, and may have been made under another tariff.`,
    inYear < 0.99 * dated &&
      md`${inYear > 0.01 * dated ? 'Some of these trips are' : 'These trips are'} not of ${YEAR}, and prices and traffic change: the meter’s rates rose in December 2022.`,
    workspace.selection !== undefined && md`These trips are only those ${workspace.selection.about}.`,
  ].filter((difference) => difference !== false);
  return joinMarkdown([
    md`This report has ${count(trips)} ${listOf(services.map((service) => SERVICE_KINDS[service]))} trip${trips === 1 ? '' : 's'}.`,
    ...differences,
    differences.length > 0
      ? md`So compare methods and rankings with the studies’, rather than dollars.`
      : md`They are of the main study’s service and year, so the figures compare as far as these trips are a fair part of its own.`,
  ]);
}
