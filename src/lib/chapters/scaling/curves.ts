import { groupsOf, ranked } from '../../trips/groups.js';
import type { Experiment, Timing } from './questions/curves.js';
import type { Scaling } from './questions/measure-scaling.js';
import { count, decimal, listOf, percent, plural } from '../../core/format.js';
import { md, type Markdown } from '../../core/markdown.js';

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
  const single = threads === 1 ? ' With one thread there is no strong or weak scaling to draw.' : '';
  return md`Timed on ${machine.processor}, using ${plural(threads, 'thread')} on ${plural(machine.cores, 'core')}, with Node ${machine.node}.${single}`;
}

export function threadsAnswer(scaling: Scaling): Markdown | undefined {
  const { threads } = scaling;
  if (threads === 1) return undefined;
  return md`Going from 1 thread to ${threads} changes the speed by a factor of ${ends(scaling, 'strong', ({ ratio }) => decimal(ratio, 2))}. The ideal is ${threads}.`;
}

export function weakNote(scaling: Scaling): Markdown {
  return md`With ${scaling.threads} threads on ${scaling.threads} times the rows, efficiency is ${ends(scaling, 'weak', ({ ratio }) => percent(ratio, 0))}.`;
}

export function rowsNote(scaling: Scaling): Markdown {
  return md`Eight times the rows multiply the time by ${ends(scaling, 'rows', ({ ratio }) => decimal(1 / ratio))}. Growth in step with the rows would give 8. Fixed costs lower that, and outgrowing the processor’s caches raises it.`;
}

export function partitionsNote({ timings }: Scaling): Markdown {
  const runs = ranked(
    timings.filter(({ experiment }) => experiment === 'partitions'),
    (run) => run.seconds,
  );
  const [slowest, quickest] = [runs[0], runs[runs.length - 1]];
  return md`The same ${count(quickest.rows)} rows are summarised quickest from ${plural(quickest.partitions, 'file')}, and take ${decimal(slowest.seconds / quickest.seconds, 2)} times as long from ${plural(slowest.partitions, 'file')}.`;
}
