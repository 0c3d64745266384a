import { basename } from 'node:path';
import { groupsOf, sumOf } from '../../trips/groups.js';
import { table, type TextTable } from '../../charts/table.js';
import { bytes, count, listOf, percent, plural } from '../../core/format.js';
import { bullets, md, type Markdown } from '../../core/markdown.js';
import type { Intake, TripFile } from '../../lake/intake.js';
import { SERVICE_NAMES, SERVICES } from '../../tlc/services.js';

const MOST_FILES = 36;
const MOST_NOTES = 8;

function servicesOf(files: readonly TripFile[]): string[] {
  const present = SERVICES.filter((service) => files.some((file) => file.services.includes(service)));
  return present.map((service) => SERVICE_NAMES[service]);
}

/** `2023-01`, or `2023-01 to 2023-12`. Empty for files with no dates, whose period is only what is possible. */
export function monthsOf(files: readonly TripFile[]): string {
  const dated = files.filter(({ months, period }) =>
    Object.keys(months).some((month) => month >= period.from && month <= period.to),
  );
  const months = dated.flatMap(({ period }) => [period.from, period.to]).sort();
  return [...new Set([months.at(0), months.at(-1)])].join(' to ');
}

/** A column of months, unless no file has a date. */
function monthsColumn<Row>(files: readonly TripFile[], filesOf: (row: Row) => readonly TripFile[]) {
  return monthsOf(files) !== '' && { Months: (row: Row) => monthsOf(filesOf(row)) || 'none' };
}

/** A row for each file, and one for all. Past 36 files, the rest share a row. */
export function filesTable({ files }: Intake): TextTable {
  const own = files.length > MOST_FILES + 1 ? files.slice(0, MOST_FILES) : files;
  const rest = files.slice(own.length);
  const rows = [
    ...own.map((file) => ({ name: file.name, files: [file] })),
    ...(rest.length > 0 ? [{ name: `${count(rest.length)} more files`, files: rest }] : []),
    ...(files.length > 1 ? [{ name: 'All files', files }] : []),
  ].map((row) => ({
    ...row,
    read: sumOf(row.files, (file) => file.rows),
    kept: sumOf(row.files, (file) => file.kept),
  }));
  return table(rows, {
    File: (row) => row.name,
    ...monthsColumn(files, (row: { files: readonly TripFile[] }) => row.files),
    Size: (row) => bytes(sumOf(row.files, (file) => file.bytes)),
    Rows: (row) => count(row.read),
    Kept: (row) => (row.read === 0 && row.files[0].joinedWith ? 'joined' : percent(row.kept / row.read)),
  });
}

/** Files of one service, format and layout share a row. */
export function layoutsTable({ files }: Intake): TextTable {
  const kinds = groupsOf(files, (file) =>
    JSON.stringify([file.services, file.format, file.layout, file.unknownColumns]),
  );
  return table(kinds, {
    ...(servicesOf(files).length > 1 && { Service: (own) => servicesOf(own).join(', ') }),
    Format: ([file]) => file.format,
    Layout: ([file]) => file.layout,
    Files: (own) => count(own.length),
    ...monthsColumn(files, (own: TripFile[]) => own),
    ...(files.some(({ unknownColumns }) => unknownColumns.length > 0) && {
      'Unknown columns': ([file]) => someOf(file.unknownColumns) || 'none',
    }),
  });
}

function someOf(names: readonly string[]): string {
  return listOf(names.length > 6 ? [...names.slice(0, 5), `${count(names.length - 5)} more`] : names);
}

/** What was skipped, assumed or cut short in reading. Empty if nothing was. */
export function fileNotes({ files, skipped, limit }: Intake): Markdown {
  const warnings = files.flatMap(({ name, warnings: own }) => own.map((warning) => ({ name, warning })));
  const notes = [
    ...(limit === undefined
      ? []
      : [`A limit of ${plural(limit, 'row')} was set, so files may not be read to their end.`]),
    ...groupsOf(warnings, ({ warning }) => warning).map(([{ name, warning }, ...others]) =>
      others.length > 0 ? `${name} and ${plural(others.length, 'other file')}: ${warning}` : `${name}: ${warning}`,
    ),
  ];
  const more = notes.length - MOST_NOTES;
  const unlisted = skipped.length - MOST_FILES;
  return bullets([
    ...skipped
      .slice(0, MOST_FILES)
      .map(({ path, problem }) => md`**Skipped:** ${problem.replace(path, basename(path))}`),
    unlisted > 0 && md`And ${plural(unlisted, 'more skipped file')}, which \`taxilab ingest\` lists.`,
    ...notes.slice(0, MOST_NOTES).map((note) => md`${note}`),
    more > 0 && md`And ${plural(more, 'more note')}.`,
  ]);
}
