import assert from 'node:assert/strict';
import { join } from 'node:path';
import fc from 'fast-check';
import { mergeWeather } from '#lib/lake/context/weather/merge.js';
import { readWeather } from '#lib/lake/context/weather/read-weather.js';
import type { WeatherUnits } from '#lib/lake/options.js';
import { syntheticWeather } from '#lib/tlc/synthetic/weather.js';
import { assertAlike, assertClose } from '../../support/assert.js';
import { needRealContext } from '../../support/needs.js';
import { listening, saveFile } from '../fixtures.js';

const HOUR = 3_600_000;
const read = (text: string, task = {}, units?: WeatherUnits) => readWeather(saveFile(text, 'w.csv'), task, units);
const merged = async (...texts: string[]) => mergeWeather(await Promise.all(texts.map((text) => read(text))));
const cells = (rows: readonly object[]) => rows.map((row): unknown[] => Object.values(row));
const isoAt = (start: string, hours: number) => new Date(Date.parse(`${start}Z`) + hours * HOUR).toISOString();

const PSV =
  'Station_ID|DATE|temperature|temperature_Quality_Code|temperature_Report_Type|precipitation|precipitation_Report_Type\n';
const report = (time: string, rain: number | string, type = 'FM15', heat = '10|5') =>
  `USW00094728|${time.slice(0, 19)}|${heat}|${type}|${rain}|${type}\n`;
/** Routine reports of 1 mm each, from a time in UTC. */
const reports = (start: string, length: number) => Array.from({ length }, (_, at) => report(isoAt(start, at), 1));

const openMeteo = (offset: number, ...tables: string[]) =>
  [`latitude,longitude,elevation,utc_offset_seconds\n40.7,-74,5,${offset}\n`, ...tables].join('\n');

describe('weather files', () => {
  describe('of NOAA’s days', () => {
    const year = [...syntheticWeather(1).values()].filter(({ hour }) => hour.includes(' 12:'));
    type Day = (typeof year)[number];
    const fahrenheit = (celsius: number) => Math.round(celsius * 1.8 + 32);
    const WRITTEN: Record<WeatherUnits, (day: Day) => (number | string)[]> = {
      metric: (day) => [day.rain_mm, day.snow_mm, day.high_c, day.low_c],
      tenths: (day) =>
        [10 * day.rain_mm, day.snow_mm, 10 * day.high_c, 10 * day.low_c].map((value) => `"  ${Math.round(value)}"`),
      standard: (day) => [
        (day.rain_mm / 25.4).toFixed(2),
        (day.snow_mm / 25.4).toFixed(1),
        fahrenheit(day.high_c),
        fahrenheit(day.low_c),
      ],
    };

    it('are read in the right units, or ask, however few their days', async () => {
      let asked = 0;
      const spans = fc.tuple(
        fc.nat(330),
        fc.integer({ min: 1, max: 30 }),
        fc.constantFrom('metric', 'tenths', 'standard'),
      );
      await fc.assert(
        fc.asyncProperty(spans, async ([first, length, units]) => {
          const days = year.slice(first, first + length);
          const text = [
            'DATE,PRCP,SNOW,TMAX,TMIN',
            ...days.map((day) => [day.day, ...WRITTEN[units](day)].join()),
          ].join('\n');
          const file = await read(text).catch((error: unknown) => {
            assert.match(String(error), /--weather-units/);
            asked++;
            return read(text, {}, units);
          });
          for (const [at, day] of days.entries()) {
            for (const name of ['rain_mm', 'high_c', 'low_c'] as const)
              assertClose(file.days[at][name] ?? NaN, day[name], 0.3, name);
            assertClose(file.days[at].snow_mm ?? NaN, day.snow_mm, 1.3);
          }
        }),
        { seed: 1, numRuns: 300 },
      );
      assert.ok(asked > 0 && asked < 45, `asked ${asked} times`);
    });

    it('leave missing what is empty, presumed or failed a check, and take a trace for none', async () => {
      const { days } = await read(`DATE,PRCP,PRCP_ATTRIBUTES,TMAX
        2023-07-01,,,30.1\n2023-07-02,0,"P,,W",30.1\n2023-07-03,9.9,",G,W",30.1\n2023-07-04,T,"T,,W",-9999\n1999-07-05,1,,30`);
      assert.deepEqual(days.map(({ day, rain_mm, high_c }) => [day.slice(8), rain_mm, high_c]).sort(), [
        ['01', null, 30.1],
        ['02', null, 30.1],
        ['03', null, 30.1],
        ['04', 0, null],
      ]);
    });

    it('are of one station, with a warning if it is far or unknown', async () => {
      const task = listening();
      const header = 'STATION,DATE,LATITUDE,LONGITUDE,PRCP\n';
      const boston = 'USW00014739,2023-07-01,42.36,-71.01,0.25\n';
      assert.equal(
        (await read(`${header}${boston}USW00094728,2023-07-01,40.78,-73.97,1.01`, task)).days[0].rain_mm,
        25.65,
      );
      await read(header + boston, task);
      await read('STATION,DATE,PRCP\nUSW00014739,2023-07-01,0.25', task);
      assert.match(
        task.heard.join('\n'),
        /2 stations, of which only USW00094728.*\n.* 302 km from.*\n.*USW00014739.* is not Central Park/,
      );
    });
  });

  describe('of NOAA’s hours', () => {
    it('count routine reports alone, in New York time', async () => {
      const { hours } = await merged(
        PSV +
          [
            report('2023-07-01T12:20:00', 2, 'FM16-SPECI'),
            report('2023-07-01T12:51:00', 3),
            report('2023-07-01T13:51:00', ''),
            report('2023-07-01T14:57:00', 4, 'FM15', '99|7'),
            report('2023-07-01T15:35:00', 5),
          ].join(''),
      );
      assert.deepEqual(cells(hours), [
        ['2023-07-01 08:00:00', 3, 10],
        ['2023-07-01 09:00:00', null, 10],
        ['2023-07-01 10:00:00', 4, null],
        ['2023-07-01 11:00:00', null, 10],
      ]);
    });

    it('make a day of 23, 24 or 25 hours, from two files too, and none of fewer', async () => {
      const rainOf = async (...files: string[][]) =>
        (await merged(...files.map((lines) => PSV + lines.join('')))).days.map(({ day, rain_mm }) => [day, rain_mm]);
      assert.deepEqual(await rainOf(reports('2023-03-12T05:51', 23)), [['2023-03-12', 23]]);
      assert.deepEqual(await rainOf(reports('2023-11-05T04:51', 25)), [['2023-11-05', 25]]);
      assert.deepEqual(await rainOf(reports('2023-11-05T04:51', 25).toSpliced(1, 1)), [['2023-11-05', null]]);
      assert.deepEqual(await rainOf(reports('2023-12-31T05:51', 19), reports('2024-01-01T00:51', 5)), [
        ['2023-12-31', 24],
      ]);
      assert.deepEqual(await rainOf(reports('2023-12-31T05:51', 23)), [['2023-12-31', null]]);
      assert.deepEqual(await rainOf(reports('2023-12-31T05:51', 19)), []);
    });
  });

  it('of Open-Meteo keep one offset all year, and name their units', async () => {
    const hourly =
      'time,temperature_2m (°F),precipitation (inch)\n2024-01-10T09:00,41,0.100\n2024-07-10T09:00,NaN,0.000\n';
    const daily = 'time,temperature_2m_max (°C),snowfall_sum (cm)\n2024-01-10,5.5,2.10\n';
    const { hours, days } = await merged(openMeteo(-14_400, hourly, daily));
    assert.deepEqual(cells(hours), [
      ['2024-01-10 07:00:00', 2.54, 5],
      ['2024-07-10 08:00:00', 0, null],
    ]);
    assert.deepEqual(cells(days), [['2024-01-10', null, 21, 5.5, null]]);
    const task = listening();
    await read(openMeteo(0, daily), task);
    assert.match(task.heard.join(), /don't start at midnight in New York/);
    await assert.rejects(read(hourly), /doesn't give the offset/);
  });

  it('merge value by value: one’s own, NOAA’s days, its hours, and then Open-Meteo', async () => {
    const { days } = await merged(
      openMeteo(-14_400, 'time,precipitation_sum (mm),snowfall_sum (cm),temperature_2m_min (°C)\n2023-07-01,9,0.9,9\n'),
      PSV + reports('2023-07-01T04:51', 24).join(''),
      'DATE,PRCP,TMAX\n2023-07-01,0.25,86',
      'day,high_c\n2023-07-01,33',
    );
    assert.deepEqual(cells(days), [['2023-07-01', 6.35, 9, 33, 10]]);
  });

  it('are refused, by name and line, if they are something else or are broken', async () => {
    for (const [text, message] of [
      ['STATION,DATE,PRCP\nUSW00094728,2023-01,111.5', /w\.csv is NOAA's summary of each month/],
      ['STATION,DATE,HourlyPrecipitation\n1,2023-01-01T00:51:00,0', /Local Climatological Data/],
      ['<html>\n<body>Not found', /a web page/],
      ['day,event\n2023-01-01,parade', /not a weather file/],
      ['DATE,PRCP\n1999-01-01,0.25', /no rain, snow or temperature since 2009/],
      ['DATE,PRCP\n2023-01-01,0.25\n2023-01-02,wet', /line 3: "wet" in prcp is not a number/],
      ['DATE,PRCP\n2023-01-01,0.25\n2023-01-01,0.5', /line 3: 2023-01-01 has another PRCP/],
      ['DATE,PRCP\n2023-02-30,0.25', /line 2: "2023-02-30" in date is not a date/],
      ['DATE,PRCP\n01/02/2023,0.25', /ambiguous.*Write the dates as/],
    ] as const) {
      await assert.rejects(read(text), message);
    }
  });

  it('as downloaded agree: the rain of 2023 by the hour is within 1% of the daily record', async function () {
    const folder = join(needRealContext(this), 'weather');
    const real = async (name: string) => mergeWeather([await readWeather(join(folder, name), {})]);
    const daysOf = async (name: string) => (await real(name)).days.filter(({ day }) => day.startsWith('2023'));
    const days = await daysOf('cdo_central_park_2009_2024-02.csv');
    const daily = days.reduce((sum, { rain_mm }) => sum + (rain_mm ?? NaN), 0);
    const hours = (await real('GHCNh_USW00094728_2023.parquet')).hours.filter(({ hour }) => hour.startsWith('2023'));
    assertClose(daily, 1506, 0.5);
    assertClose(hours.reduce((sum, hour) => sum + (hour.hour_rain_mm ?? 0), 0) / daily, 1, 0.01);
    for (const name of ['cdo_api_long_2020_2025-11.csv', 'cdo_api_wide_2020_2025-11.csv']) {
      assertAlike(
        await daysOf(name),
        days.map((day) => ({ ...day, low_c: null })),
        0,
      );
    }
    await assert.rejects(real('ncei_gsom_monthly_USW00094728.csv'), /summary of each month/);
  });
});
