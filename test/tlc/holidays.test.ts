import assert from 'node:assert/strict';
import { holidaysBetween } from '#lib/tlc/holidays.js';
import { needPython } from '../support/needs.js';
import { runPython } from '../support/python.js';

const daysOf = (name: string, from: number, to: number) =>
  holidaysBetween(`${from}-01-01`, `${to}-12-31`).flatMap((holiday) => (holiday.name === name ? holiday.day : []));

describe('holidays', () => {
  it('has the days off and the Easters of pandas, for a century', function () {
    const expected = runPython(needPython(this, 'pandas'), 'days_off.py', [2000, 2099]);
    const daysOff = holidaysBetween('2000-01-01', '2099-12-31')
      .filter(({ day, kind }) => kind === 'federal' && new Date(day).getUTCDay() % 6 !== 0)
      .map(({ day }) => day);
    assert.deepEqual({ daysOff, easters: daysOf('Easter', 2000, 2099) }, expected);
  });

  it('names a day once, where an eve stands in for its holiday', () => {
    assert.deepEqual(
      holidaysBetween('2021-11-25', '2022-01-01').map((holiday) => Object.values(holiday).join(' ')),
      [
        '2021-11-25 Thanksgiving federal',
        '2021-11-26 Day after Thanksgiving other',
        '2021-12-24 Christmas Eve federal',
        '2021-12-25 Christmas Day federal',
        "2021-12-31 New Year's Eve federal",
        "2022-01-01 New Year's Day federal",
      ],
    );
    assert.deepEqual(daysOf("New Year's Day (observed)", 2022, 2024), ['2023-01-02']);
  });

  it('follows the Hebrew calendar, to its earliest and latest new year', () => {
    assert.deepEqual(daysOf('Yom Kippur', 2022, 2025), ['2022-10-05', '2023-09-25', '2024-10-12', '2025-10-02']);
    assert.deepEqual(daysOf('Rosh Hashanah', 2013, 2013), ['2013-09-05']);
    assert.deepEqual(daysOf('Rosh Hashanah', 2043, 2043), ['2043-10-05']);
  });
});
