import { table, type TextTable } from '../../charts/table.js';
import { count, money, percent } from '../../core/format.js';
import { SERVICE_NAMES } from '../../tlc/services.js';
import { sumOf } from '../../trips/groups.js';
import { quantilesName } from './cleaning.js';
import type { FenceComparison } from './questions/fences.js';
import type { Removed } from './questions/removed.js';

/** The rows of TLC's yellow files of 2023, and the trips that the main study reports after its cleaning. */
const STUDY = { read: 38_310_226, kept: 37.3e6 };

const millions = (rows: number) => `${(rows / 1e6).toFixed(1)} million`;

/** Cleaning in the main study, beside each service's here. */
export function studyTable({ counts }: Removed, comparisons: readonly FenceComparison[]): TextTable {
  const ours = comparisons.map(({ service, wide, quartile }) => {
    const own = counts.filter((row) => row.service === service);
    const [read, kept] = [sumOf(own, ({ rows }) => rows), sumOf(own, ({ reason, rows }) => (reason ? 0 : rows))];
    const used = [wide, quartile].find(({ applied }) => applied);
    const clipping = used ? quantilesName(used) : 'Not clipped';
    const figures = [count(read), count(kept), percent(kept / read, 0), clipping, money(quartile.high)];
    return [comparisons.length > 1 ? `Here: ${SERVICE_NAMES[service]}` : 'Here', figures] as const;
  });
  const theirs = [
    millions(STUDY.read),
    millions(STUDY.kept),
    percent(STUDY.kept / STUDY.read, 0),
    '1% and 99%',
    'about $40',
  ];
  const names = [
    'Rows in the files',
    'Trips kept',
    'Share kept',
    'Fares clipped by the quantiles',
    'Where quartiles put the fence',
  ];
  const columns = [['Figure', names] as const, ['The study: yellow, 2023', theirs] as const, ...ours];
  return table(
    [...names.keys()],
    Object.fromEntries(columns.map(([heading, cells]) => [heading, (at: number) => cells[at]])),
  );
}
