// What the chapter says of its studies.

import { dateInWords } from '../../core/days.js';
import type { Chart } from '../../charts/chart.js';
import { intervalOf } from '../../charts/comparison-summary.js';
import { eventStudy } from '../../charts/event-study.js';
import { table, type TextTable } from '../../charts/table.js';
import { finding } from '../../core/finding.js';
import { capital, listOf, percent, percentChange } from '../../core/format.js';
import { joinMarkdown, type Markdown, md } from '../../core/markdown.js';
import type { Comparison } from '../../models/compare/compare.js';
import { isClearChange } from '../../models/compare/contrasts.js';
import { SERVICE_KINDS } from '../../tlc/services.js';
import { ranked } from '../../trips/groups.js';
import type { Measure, Studies } from './events.js';

type Named = Comparison & { name: Measure };

const listed = ({ found }: Studies) =>
  Object.entries(found).map(([name, study]): Named => ({ ...study, name: name as Measure }));
const isSure = (study: Comparison) => study.trusted && isClearChange(study);
const hasFailed = ({ placebos, trend }: Comparison) => [...placebos, trend].some((check) => check?.failed);
const moved = ({ effect }: Comparison) => `${effect > 0 ? 'rose' : 'fell'} ${percent(Math.abs(effect))}`;

/** The answer in a few words, for a title. */
function claimOf(study: Named): string {
  if (!study.trusted) return `The estimate for ${study.name}, ${percentChange(study.effect)}, can’t be trusted`;
  return isSure(study) ? `${capital(study.name)} ${moved(study)}` : `No clear difference in ${study.name}`;
}

/** What an event did, and what these trips can't tell. */
export function findingOf(studies: Studies, figures: Partial<Record<Measure, string>> = {}): Markdown {
  const all = listed(studies);
  const [sure, unclear, doubted] = [
    all.filter(isSure),
    all.filter((each) => each.trusted && !isSure(each)),
    all.filter((each) => !each.trusted),
  ];
  const service = SERVICE_KINDS[studies.service];
  const group =
    all[0].changes.control === null
      ? `${service} trips`
      : `${service} trips to or from the zone, against those that stay clear of it`;
  const text = joinMarkdown([
    md`${capital(studies.name)} took effect on ${dateInWords(studies.at)}.`,
    sure.length > 0
      ? md`For ${group}, **${listOf(sure.map((each) => `${each.name} ${moved(each)} (${intervalOf(each)})`))}**.`
      : md`No change is both clear and to be trusted for ${group}.`,
    unclear.length > 0 &&
      md`There is no clear difference in ${listOf(
        unclear.map((each) => `${each.name} (${intervalOf(each)})`),
        'or',
      )}.`,
    doubted.length > 0 &&
      md`The ${doubted.length > 1 ? 'changes' : 'change'} in ${listOf(doubted.map(({ name, effect }) => `${name} (${percentChange(effect)})`))} can’t be put down to it, since ${doubted.some(hasFailed) ? 'the same study finds changes when nothing happened' : 'there are too few days to check'}.`,
  ]);
  const lead = sure.at(0);
  if (!lead) return text;
  const headline = `After ${studies.name}, ${lead.name}${lead.changes.control === null ? '' : ' to and from the zone'} ${moved(lead)}`;
  return finding(text, { headline, interest: 0.65 + Math.min(0.2, Math.abs(lead.effect)), figure: figures[lead.name] });
}

function doubtOf({ placebos, trend }: Comparison): string {
  const worst = ranked(
    placebos.filter(({ failed }) => failed),
    ({ effect }) => Math.abs(effect),
  ).at(0);
  if (worst) return `a placebo of ${percentChange(worst.effect)} is ${worst.reason}`;
  return trend?.failed ? `the trend is ${trend.reason}` : 'too few days';
}

export function estimatesTable(studies: Studies): TextTable {
  return table(listed(studies), {
    Measure: ({ name }) => capital(name),
    Change: ({ effect }) => percentChange(effect),
    '95% interval': intervalOf,
    'Largest placebo': ({ placebos }) =>
      percentChange(ranked(placebos, ({ effect }) => Math.abs(effect)).at(0)?.effect),
    'Trend alone': ({ trend }) => percentChange(trend?.effect),
    Verdict: (study) =>
      isSure(study) ? 'Stands' : study.trusted ? 'No clear difference' : `Can’t be trusted: ${doubtOf(study)}`,
  });
}

/** One measure's answer with its reasons, or nothing if the trips lack it. */
export function answerOf({ found }: Studies, name: Measure): Markdown {
  const study = found[name];
  if (!study) return md``;
  const { treated, control } = study.changes;
  return joinMarkdown([
    md`**${claimOf({ ...study, name })}** (95% interval ${intervalOf(study)}).`,
    control !== null &&
      md`They changed by ${percentChange(treated)} in the treated group, and by ${percentChange(control)} in the control.`,
    !study.trusted && md`${study.reason}`,
  ]);
}

export function chartOf(studies: Studies, name: Measure): Chart | Markdown {
  const study = studies.found[name];
  if (!study) return md``;
  const against = isSure(study) && study.changes.control !== null ? ' against the control' : '';
  return eventStudy(study, {
    title: `${claimOf({ ...study, name })}${against}${study.trusted ? ` after ${studies.name}` : ''}`,
  });
}
