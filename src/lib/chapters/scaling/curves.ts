import { groupsOf, ranked } from '../../trips/groups.js';
import type { Experiment, Timing } from './questions/curves.js';
import type { Scaling } from './questions/measure-scaling.js';
import { count, decimal, listOf, percent, plural } from '../../core/format.js';
import { bullets, md, type Markdown } from '../../core/markdown.js';
import { anyBusy } from '../../charts/timed-text.js';

export const TOO_BUSY = md`**The machine was busy**, so no conclusion is drawn from these times. The next run measures them again.`;

/** The last run of each workload's curve, in words. */
function ends({ timings }: Scaling, experiment: Experiment, write: (last: Timing) => string): string {
  const curves = groupsOf(
    timings.filter((timing) => timing.experiment === experiment),
    (timing) => timing.work,
  );
  const inSentence = (work: string) =>
    work.replace(/^(?!SQL)./, (first) => first.toLowerCase()).replace(/^SQL/, 'the SQL');
  return listOf(curves.map((runs) => `${write(runs[runs.length - 1])} for ${inSentence(runs[0].work)}`));
}

export function machineNote({ machine, threads }: Scaling): Markdown {
  return md`Timed on ${machine.processor}, using ${plural(threads, 'thread')} on ${plural(machine.cores, 'core')}, with Node ${machine.node}.`;
}

export function threadsAnswer(scaling: Scaling): Markdown | undefined {
  const { threads } = scaling;
  if (threads === 1 || anyBusy(scaling.timings)) return undefined;
  return md`Going from 1 thread to ${threads} changes the speed by a factor of ${ends(scaling, 'strong', ({ ratio }) => decimal(ratio, 2))}. The ideal is ${threads}.`;
}

export function weakNote(scaling: Scaling): Markdown {
  if (anyBusy(scaling.timings)) return TOO_BUSY;
  return md`With ${scaling.threads} threads on ${scaling.threads} times the rows, efficiency is ${ends(scaling, 'weak', ({ ratio }) => percent(ratio, 0))}.`;
}

export function rowsNote(scaling: Scaling): Markdown {
  if (anyBusy(scaling.timings)) return TOO_BUSY;
  return md`Eight times the rows multiply the time by ${ends(scaling, 'rows', ({ ratio }) => decimal(1 / ratio))}. Fixed costs keep that below 8, and outgrowing the processor’s caches can lift it above.`;
}

export function partitionsNote({ timings }: Scaling): Markdown {
  if (anyBusy(timings)) return TOO_BUSY;
  const runs = ranked(
    timings.filter(({ experiment }) => experiment === 'partitions'),
    (run) => run.seconds,
  );
  const [slowest, quickest] = [runs[0], runs[runs.length - 1]];
  return md`The same ${count(quickest.rows)} rows are summarised quickest from ${plural(quickest.partitions, 'file')}, and take ${decimal(slowest.seconds / quickest.seconds, 2)} times as long from ${plural(slowest.partitions, 'file')}.`;
}

/** What each curve says, unless the machine was busy. */
export function curvesAnswer(scaling: Scaling): Markdown {
  if (anyBusy(scaling.timings)) return TOO_BUSY;
  const overThreads = scaling.threads > 1 ? [threadsAnswer(scaling), weakNote(scaling)] : [];
  return bullets([...overThreads, rowsNote(scaling), partitionsNote(scaling)]);
}
