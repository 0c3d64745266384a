import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { backtest, forecast, unusualDays, type Workspace } from 'taxilab';
import * as chapter from 'taxilab/chapters/forecast';
import { stepsFrom } from '#lib/trips/trips.js';
import { daysFrom } from '../../models/forecast/made-up.js';
import { assertClose } from '../../support/assert.js';
import { scratchFolder } from '../../support/paths.js';
import { silverWorkspace } from '../../support/silver.js';

const DAYS = daysFrom('2023-04-03', 168);
/** Light rain adds a quarter. Heavy rain does nothing, but falls only on Saturdays, which have half the trips. */
const rainOn = (at: number) => (at % 7 === 5 ? (at % 14 === 5 ? 20 : 0) : at % 5 === 0 ? 3 : 0);

function tripsOn(day: string, at: number) {
  const usual = (at % 7 === 5 ? 40 : 80) * (rainOn(at) === 3 ? 1.25 : 1);
  const zones = [
    ...Array<number>(day === '2023-07-04' ? 20 : usual).fill(74),
    ...Array<number>(day === '2023-06-07' ? 20 : 0).fill(93),
  ];
  return zones.map((zone, trip) => ({
    service: 'green',
    pickup_zone_id: zone,
    pickup_at: `${day} ${10 + (trip % 10)}:${10 + Math.floor(trip / 10)}:00`,
  }));
}

describe('the chapter on weather, holidays and next week', () => {
  let workspace: Workspace;

  before(async () => {
    const weather = join(scratchFolder(), 'weather.csv');
    writeFileSync(weather, ['day,rain_mm', ...DAYS.map((day, at) => `${day},${rainOn(at)}`)].join('\n'));
    workspace = await silverWorkspace(
      [...DAYS.flatMap(tripsOn), { service: 'yellow', pickup_at: '2023-05-01 12:00:00' }],
      { weather },
    );
  });

  after(() => workspace.close());

  it('measures rain like for like, and doesn’t take a weekday for weather', async () => {
    const found = await chapter.weatherEffects(workspace);
    const [light, heavy] = found.effects;
    assertClose(light.value, 0.25, 0.02);
    assertClose(heavy.value, 0, 1e-6);
    const { text } = chapter.weatherAnswer(found).text;
    assert.match(
      text,
      /light rain have \*\*2\d% more\*\* green cab pickups.*no clear difference for days of heavy rain/,
    );
  });

  it('finds the one holiday that differs', async () => {
    const { text } = chapter.holidayAnswer(await chapter.holidayEffects(workspace)).text;
    assert.match(text, /^Independence Day has \*\*7\d% fewer\*\*.*holidays measured, 1 is clearly quieter/);
  });

  it('tells of unusual days, the test and next week, for the largest service', async () => {
    const trips = await chapter.largestService(workspace);
    const spells = await chapter.spellsAnswer(trips, await unusualDays(trips));
    assert.match(
      spells.text.text,
      /Zone 93 had \*\*20\*\* green cab pickups on 7 June 2023.*on 4 July 2023.*fits with Independence Day/,
    );
    const tested = chapter.backtestAnswer(await backtest(trips));
    assert.match(tested.text.text, /^Over 6 weeks.*on so few weeks/);
    assert.match(tested.limits.text, /flatters/);
    const ahead = chapter.forecastAnswer(await forecast(trips));
    assert.match(ahead.chart.title, /^About 5\d\d green cab pickups are expected in the 7 days from 18 September 2023/);
    assert.match(ahead.limits.text, /mean over all weathers/);
  });

  it('lacks the data in a few days', async () => {
    const trips = stepsFrom(workspace).between('2023-04-03', '2023-04-12');
    for (const study of [chapter.weatherEffects, chapter.holidayEffects, unusualDays, backtest]) {
      await assert.rejects(study(trips), { name: 'LacksData' });
    }
  });
});
