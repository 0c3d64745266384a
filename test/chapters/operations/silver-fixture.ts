import assert from 'node:assert/strict';
import { clock } from '#lib/core/format.js';
import type { WorkspaceOptions } from '#lib/lake/options.js';
import type { Workspace } from '#lib/lake/workspace.js';
import { assertClose } from '../../support/assert.js';
import { silverWorkspace, type Trip as SilverTrip } from '../../support/silver.js';

/** A trip, `times` over. It is a green trip on Monday 2 January 2023 at 08:00, unless it says otherwise. */
export type Trip = SilverTrip & { times?: number };

export async function withSilver<Result>(
  trips: Trip[],
  use: (workspace: Workspace) => Promise<Result>,
  options?: WorkspaceOptions,
): Promise<Result> {
  const usual = { service: 'green', pickup_at: '2023-01-02 08:00:00' };
  const workspace = await silverWorkspace(
    trips.flatMap(({ times = 1, ...trip }) => Array.from({ length: times }, () => ({ ...usual, ...trip }))),
    options,
  );
  return use(workspace).finally(() => workspace.close());
}

/** The same trips on each of ten weekdays from Monday 2 January 2023, at 08:00 unless they give an `hour`. */
export function onWeekdays(trips: (Trip & { hour?: number })[]): Trip[] {
  return ['02', '03', '04', '05', '06', '09', '10', '11', '12', '13'].flatMap((day) =>
    trips.map(({ hour = 8, ...trip }) => ({ ...trip, pickup_at: `2023-01-${day} ${clock(hour)}:00` })),
  );
}

/** Checks that there are just these rows, in this order, with at least these values. Numbers may differ by rounding. */
export function assertRows<Row extends object>(actual: readonly Row[], expected: Partial<Row>[]): void {
  assert.equal(actual.length, expected.length, JSON.stringify(actual));
  expected.forEach((row, at) => {
    for (const [key, value] of Object.entries(row)) {
      const found: unknown = actual[at][key as keyof Row];
      if (typeof value === 'number' && typeof found === 'number')
        assertClose(found, value, 1e-9, `${key} of row ${at}`);
      else assert.equal(found, value, `${key} of row ${at}`);
    }
  });
}
