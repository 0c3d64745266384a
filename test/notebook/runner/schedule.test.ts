import assert from 'node:assert/strict';
import { join } from 'node:path';
import fc from 'fast-check';
import { inTurns, nextToStart, type Planned, type Room, threadsFor } from '#lib/notebook/runner/schedule.js';
import { readChapters } from '#lib/notebook/sources.js';
import { NOTEBOOK_NAMES } from '../../support/notebooks.js';
import { ROOT } from '../../support/paths.js';

const ROOMY: Room = { lanes: 2, memoryBytes: 6 * 2 ** 30, trips: 750_000 };
const own = (...names: string[]) => names.map((name) => ({ name, isOwn: true }));

/** Each start, with what was running then and what had ended. @param ends Picks the next to end. */
function play(chapters: Planned[], room: Room, ends: readonly number[] = []) {
  const [waiting, running, ended] = [inTurns(chapters), [] as Planned[], [] as Planned[]];
  const starts: { chapter: Planned; running: Planned[]; ended: Planned[] }[] = [];
  while (waiting.length + running.length > 0) {
    for (let chapter; (chapter = nextToStart(waiting, running, room));) {
      starts.push({ chapter, running: [...running], ended: [...ended] });
      running.push(...waiting.splice(waiting.indexOf(chapter), 1));
    }
    assert.ok(running.length > 0, 'nothing can start');
    ended.push(...running.splice((ends[ended.length] ?? 0) % running.length, 1));
  }
  return starts;
}

describe('the schedule of chapters', () => {
  it("knows the package's notebooks as its own: after changing one, run scripts/seal-notebooks.js", async () => {
    const chapters = await readChapters(join(ROOT, 'notebooks'), NOTEBOOK_NAMES);
    assert.deepEqual(
      chapters.filter(({ isOwn }) => !isOwn).map(({ name }) => name),
      [],
    );
  });

  it('starts the longest first, and side by side unless memory is short', () => {
    const chapters = own('01_bronze', '03_clustering', '04_regression');
    const besides = (room: Room) =>
      play(chapters, room).map(({ chapter, running }) => [chapter.name[1], running.length]);
    assert.equal(besides(ROOMY).join(' '), '4,0 3,1 1,1');
    assert.equal(besides({ ...ROOMY, trips: 38e6 }).join(' '), '4,0 1,1 3,1');
    assert.equal(besides({ ...ROOMY, memoryBytes: 2 ** 30 }).join(' '), '4,0 3,0 1,0');
    assert.equal(besides({ ...ROOMY, lanes: 1 }).join(' '), '1,0 3,0 4,0');
  });

  it('shares the threads out by the work', () => {
    const running = own('04_regression', '03_clustering');
    assert.deepEqual(
      [2, 8].map((threads) => running.map((one) => threadsFor(one, running, threads))),
      [
        [1, 1],
        [6, 1],
      ],
    );
    assert.equal(threadsFor(running[1], [running[1]], 8), 8);
  });

  it("keeps a user's notebooks in order, the personas before their use, and the timings alone and last", () => {
    const names = [...NOTEBOOK_NAMES, '98_later', '99_last'];
    const chapters = fc.tuple(fc.subarray(names), fc.subarray(names));
    const room = fc.record({
      lanes: fc.integer({ min: 1, max: 8 }),
      memoryBytes: fc.nat(2e9).map((n) => 9 * n),
      trips: fc.nat(5e7),
    });
    const holds = ([present, edited]: string[][], given: Room, ends: number[]) => {
      const all = present.map((name) => ({ name, isOwn: !edited.includes(name) }));
      const starts = play(all, given, ends);
      assert.equal(starts.length, all.length);
      for (const { chapter, running, ended } of starts) {
        assert.ok(running.length < given.lanes);
        const isTiming = ({ name }: Planned) => name === '08_scaling';
        if ([chapter, ...running].some((one) => !one.isOwn || isTiming(one))) assert.deepEqual(running, []);
        if (isTiming(chapter) && chapter.isOwn) assert.equal(ended.length, all.length - 1);
        for (const earlier of all.slice(0, all.indexOf(chapter))) {
          const isRead = earlier.name === '03_clustering' && chapter.name === '06_operations';
          const mustEnd = isTiming(earlier)
            ? !earlier.isOwn && !chapter.isOwn
            : !earlier.isOwn || !chapter.isOwn || isRead;
          if (mustEnd) assert.ok(ended.includes(earlier), `${earlier.name} before ${chapter.name}`);
        }
      }
    };
    fc.assert(fc.property(chapters, room, fc.array(fc.nat(), { minLength: 12 }), holds), { seed: 42, numRuns: 300 });
  });
});
