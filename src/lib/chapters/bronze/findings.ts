import type { MissingValues } from './questions/missing-values.js';
import type { Sizes } from './questions/sizes.js';
import { byService, ranked } from '../../trips/groups.js';
import { bytes, count, decimal, listOf, percent, plural } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import type { Intake } from '../../lake/intake.js';
import { SERVICE_NAMES } from '../../tlc/services.js';
import { monthsOf } from './files.js';

/** @param selection If there is one, the answer says that it is of whole files all the same. */
export function intakeAnswer({ files, skipped, read, kept }: Intake, selection?: object): Markdown {
  const months = monthsOf(files);
  return joinMarkdown([
    md`**${plural(read, 'row')}** came in, from ${plural(files.length, 'file')}${months && ` for ${months}`}.`,
    kept === read
      ? md`Cleaning kept them all.`
      : md`Cleaning kept **${count(kept)}** (${percent(kept / read)}), and set the other ${count(read - kept)} aside with a reason.`,
    skipped.length > 0 && md`${plural(skipped.length, 'more file was', 'more files were')} skipped.`,
    selection && md`The counts of files, tables, rejected rows and bytes are of whole files, not of the selection.`,
  ]);
}

export function rejectedAnswer({ rules, read, kept }: Intake): Markdown | undefined {
  if (kept === read) return undefined;
  const [{ about, rows }] = ranked(rules, (rule) => rule.rows);
  return md`The leading reason to reject a row is “${about}”: ${plural(rows, 'row')}, or ${percent(rows / (read - kept), 0)} of those rejected.`;
}

/** The emptiest column of each service that has a gap. */
export function missingAnswer(values: readonly MissingValues[]): Markdown {
  const services = byService(values);
  const gaps = services.flatMap((own) => {
    const [{ service, column, missing, rows }] = ranked(own, (value) => value.missing);
    if (missing === 0) return [];
    const whose = services.length > 1 ? ` of ${SERVICE_NAMES[service]}` : '';
    return `${column}${whose}, which is empty in ${plural(missing, 'row')} (${percent(missing / rows, 2)})`;
  });
  if (gaps.length === 0) return md`No value is missing from any column that the files fill.`;
  return md`${gaps.length > 1 ? 'The widest gaps are in' : 'No column has more gaps than'} ${gaps.join('; ')}.`;
}

/** The columns that are in a file's header, but empty in every row. */
export function missingNote({ files }: Intake, values: readonly MissingValues[]): Markdown | undefined {
  const filled = new Set(['service', ...values.map(({ column }) => column)]);
  const empty = [...new Set(files.flatMap(({ fields }) => fields))].filter((field) => !filled.has(field));
  return empty.length > 0 ? md`In the files, but empty in every row: ${listOf(empty)}.` : undefined;
}

export function sizeAnswer({ csv, bronze }: Sizes): Markdown {
  const sizes = md`As CSV these rows take about ${bytes(csv)}, and as bronze Parquet ${bytes(bronze)}`;
  if (csv >= 1.1 * bronze) return md`${sizes}: the CSV is **${decimal(csv / bronze)} times** as large.`;
  return md`${sizes}: on files this small, Parquet saves little or nothing.`;
}
