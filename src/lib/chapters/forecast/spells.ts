// What the unusual days were.
import { dateInWords, dateOf, dayOf } from '../../core/days.js';
import { lineChart } from '../../charts/line-chart.js';
import { spellTable } from '../../charts/spell-table.js';
import { finding } from '../../core/finding.js';
import { count, percent, plural } from '../../core/format.js';
import { joinMarkdown, md } from '../../core/markdown.js';
import type { Selection } from '../../lake/workspace.js';
import { dailySums } from '../../models/forecast/counts.js';
import type { UnusualSpell } from '../../models/forecast/unusual.js';
import type { DataTable } from '../../trips/data-table.js';
import { pickupsOf, studyCounts } from './service.js';

/** The chart shows this many days on each side of a spell. */
const AROUND = 35;

const whenOf = ({ from, days }: UnusualSpell) =>
  days > 1 ? `in the ${days} days from ${dateInWords(from)}` : `on ${dateInWords(from)}`;

function sizeOf({ actual, expected, change }: UnusualSpell): string {
  if (change === null || expected < 10) return count(actual);
  return change >= 1.5
    ? `${count(change + 1)} times the usual`
    : `${percent(Math.abs(change), 0)} ${change > 0 ? 'more' : 'fewer'}`;
}

/** The tournament is played there in the fortnight around Labor Day. */
const isUsOpen = ({ place, from, to, actual, expected }: UnusualSpell) =>
  /^Flushing Meadows/.test(place ?? '') && actual > expected && from.slice(5) >= '08-18' && to.slice(5) <= '09-14';

/** The most unusual spell of the city and of a zone, a table of all, and a chart of that zone. */
export async function spellsAnswer(trips: Selection, found: DataTable) {
  const spells = found.objects() as UnusualSpell[];
  if (spells.length === 0) return { text: md`No day stands out from the weeks around it, in any zone or in all.` };
  const pickups = pickupsOf(spells[0].service);
  const [city, zone] = [spells.find(({ place }) => place === null), spells.find(({ place }) => place !== null)];
  const fit = (cause: string | null) =>
    cause === null ? 'No holiday or weather fits it.' : `That fits with ${cause}.`;
  const ofCity =
    city &&
    md`All zones together were least like an ordinary week ${whenOf(city)}, with ${count(city.actual)} ${pickups} against a usual ${count(city.expected)}. ${fit(city.cause)}`;
  if (!zone) return { text: joinMarkdown([ofCity, md`No single zone stands out.`]), table: spellTable(spells) };

  const event = isUsOpen(zone) && !(await trips.resolve()).synthetic;
  const headline = `${zone.place ?? ''} had ${sizeOf(zone)} pickups ${event ? 'during the US Open' : zone.days > 1 ? `over ${plural(zone.days, 'day')}` : 'in a day'}`;
  const ofZone = md`${zone.place} had **${count(zone.actual)}** ${pickups} ${whenOf(zone)}, against a usual ${count(zone.expected)}. ${event ? 'Those were days of the US Open, which is played there.' : fit(zone.cause)}`;
  const days = await studyCounts('days-of-zone', trips, zone, ({ counts }, { series }) => {
    const daily = dailySums(counts.series[series.findIndex(({ name }) => name === zone.place)], counts.slots);
    const [first, last] = [dayOf(zone.from) - AROUND, dayOf(zone.to) + AROUND].map((day) => day - counts.firstDay);
    const shown = [...daily.keys()].filter((day) => day >= first && day <= last);
    return shown.map((day) => ({ day: dateOf(counts.firstDay + day), pickups: daily[day] >= 0 ? daily[day] : null }));
  });
  return {
    text: finding(joinMarkdown([ofZone, ofCity]), {
      headline,
      interest: Math.min(0.7, zone.score / 100),
      figure: 'fig-spell',
    }),
    table: spellTable(spells),
    chart: lineChart(days, {
      title: headline,
      alt: `A line of that zone’s pickups on each day around the spell. ${headline}.`,
      x: { field: 'day', title: '', dates: 'day' },
      y: { field: 'pickups', title: 'Pickups a day', format: 'count' },
    }),
  };
}
