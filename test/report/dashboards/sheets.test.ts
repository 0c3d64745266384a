import assert from 'node:assert/strict';
import fc from 'fast-check';
import { toCsv } from '#lib/report/dashboards/csv.js';
import type { Filter } from '#lib/charts/dashboard/dashboard.js';
import { pack, unpack, type PackedSheets } from '#lib/report/dashboards/packing.js';
import { narrow, optionsOf, settle } from '#lib/report/dashboards/filtering.js';
import { totals } from '#lib/charts/dashboard/totals.js';

describe('toCsv', () => {
  it('quotes what would split a cell, and leaves a missing value empty', () => {
    const rows = [
      { name: 'a,"b"\nc', value: -1.5 },
      { name: 'd;e', value: null },
      { name: 'plain', value: NaN },
    ];
    assert.equal(toCsv(['name', 'value'], rows), 'name,value\r\n"a,""b""\nc",-1.5\r\n"d;e",\r\nplain,\r\n');
  });

  it('keeps a formula as text', () => {
    for (const name of ['=1+1', '+1', '-1+2', '@SUM(A1)', ' =1']) {
      assert.equal(toCsv(['name'], [{ name }]), `name\r\n'${name}\r\n`);
    }
  });
});

describe('packing', () => {
  it('gives back any sheet through JSON', () => {
    const cell = fc.oneof(fc.string(), fc.integer(), fc.constant(null));
    const rows = fc.array(fc.tuple(cell, fc.option(fc.integer())).map(([mixed, number]) => ({ mixed, number })));
    const property = fc.property(rows, (sheet) => {
      assert.deepEqual(unpack(JSON.parse(JSON.stringify(pack({ sheet }))) as PackedSheets), { sheet });
    });
    fc.assert(property, { seed: 42 });
  });
});

describe('filters', () => {
  const sheets = {
    trips: [
      { year: 2022, month: '2022-12', trips: 1 },
      { year: 2023, month: '2023-02', trips: 2 },
      { year: 2023, month: '2023-01', trips: 4 },
    ],
    other: [{ trips: 8 }],
  };
  const year: Filter = { field: 'year', label: 'Year', all: 'All' };
  const month: Filter = { field: 'month', label: 'Month', all: 'All', order: 'sorted' };
  const in2023 = new Map([['year', '2023']]);

  it('narrow only the sheets that have their field', () => {
    assert.deepEqual(narrow(sheets, in2023), { trips: sheets.trips.slice(1), other: sheets.other });
    assert.deepEqual(narrow(sheets, in2023, 'year'), sheets);
  });

  it('offer what the other choices allow', () => {
    assert.deepEqual(optionsOf(sheets, in2023, month), ['2023-01', '2023-02']);
    assert.deepEqual(optionsOf(sheets, in2023, year), ['2022', '2023']);
  });

  it('drop a choice that an earlier one rules out, and fill one that must be made', () => {
    const wanted = new Map([...in2023, ['month', '2022-12'], ['unknown', 'x']]);
    assert.deepEqual(settle(sheets, [year, month], wanted), in2023);
    assert.equal(settle(sheets, [year, { ...month, all: undefined }], wanted).get('month'), '2023-01');
  });

  it('sum by group', () => {
    assert.deepEqual(totals(sheets.trips, ['year'], ['trips']), [
      { year: 2022, trips: 1 },
      { year: 2023, trips: 6 },
    ]);
  });
});
