import { finding } from '../../core/finding.js';
import { capital, inSentence, listOf, percent, percentChange, plural } from '../../core/format.js';
import { joinMarkdown, md } from '../../core/markdown.js';
import { ranked } from '../../trips/groups.js';
import { isClear } from '../../trips/resample.js';
import { effectsChart } from './charts.js';
import type { Effect, Effects } from './effects.js';
import { pickupsOf } from './service.js';

const moreOrFewer = ({ value }: Effect) => `${percent(Math.abs(value), 0)} ${value > 0 ? 'more' : 'fewer'}`;
const intervalOf = ({ low, high }: Effect) => `95% interval ${percentChange(low, 0)} to ${percentChange(high, 0)}`;
/** The least that the effect may be. The largest of many is ranked by this, so that a fluke doesn't lead. */
const surely = ({ low, high }: Effect) => Math.max(low, -high, 0);

export function weatherAnswer({ service, effects, source }: Effects) {
  const pickups = pickupsOf(service);
  const [first, ...others] = ranked(effects.filter(isClear), surely) as (Effect | undefined)[];
  const unclear = effects.filter((effect) => !isClear(effect)).map(({ name }) => inSentence(name));
  const headline = first
    ? `${first.name} have ${moreOrFewer(first)} ${pickups}`
    : `The weather makes no clear difference to ${pickups}`;
  const text = joinMarkdown([
    first &&
      md`Like for like, ${inSentence(first.name)} have **${moreOrFewer(first)}** ${pickups} (${intervalOf(first)}).`,
    others.length > 0 &&
      md`${capital(listOf(others.flatMap((effect) => (effect ? `${inSentence(effect.name)} have ${moreOrFewer(effect)}` : []))))}.`,
    unclear.length > 0 &&
      md`There is no clear difference ${first ? '' : `in ${pickups} `}for ${listOf(unclear, 'or')}.`,
  ]);
  const subtitle =
    'Against the same weekday and hour in dry weather, four weeks either way, with 95% intervals. Grey is no clear difference.';
  const alt = `The change in pickups in each kind of weather, with its interval. ${headline}.`;
  return {
    text: finding(text, {
      headline,
      interest: first ? Math.min(0.8, 0.3 + 2 * surely(first)) : 0,
      figure: 'fig-weather',
    }),
    chart: effectsChart({ title: headline, subtitle, alt, source }, effects),
  };
}

export function holidayAnswer({ service, effects }: Effects) {
  const pickups = pickupsOf(service);
  const clear = effects.filter(isClear);
  const first = ranked(clear, surely).at(0);
  const namesOf = (some: Effect[]) => listOf(some.map(({ name }) => name));
  const busier = clear.filter(({ value }) => value > 0);
  const headline = first
    ? `${first.name} has ${moreOrFewer(first)} ${pickups}`
    : `No holiday clearly changes ${pickups}`;
  const text = first
    ? joinMarkdown([
        md`${first.name} has **${moreOrFewer(first)}** ${pickups} than the same weekday in the weeks around it (${intervalOf(first)}).`,
        effects.length > 1 &&
          md`Of the ${effects.length} holidays measured, ${plural(clear.length - busier.length, 'is', 'are')} clearly quieter than usual, and ${busier.length > 0 ? `${namesOf(busier)} busier` : 'none is clearly busier'}.`,
      ])
    : md`No holiday makes a clear difference to ${pickups}.`;
  const subtitle =
    'Against the same weekday, four weeks either way. The 95% intervals are how far ordinary days stray, and grey is no clear difference.';
  const alt = `The change in pickups on each holiday, with its interval. ${headline}.`;
  return {
    text: finding(text, { headline, interest: first ? Math.min(0.6, 0.2 + surely(first)) : 0, figure: 'fig-holidays' }),
    chart: effectsChart({ title: headline, subtitle, alt }, effects),
  };
}
