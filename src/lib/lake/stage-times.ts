import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf } from '../core/errors.js';
import { writeOwnedFile } from './store/owned-files.js';

const FILE = 'results/stages.json';
const FORMAT = 1;

/** What one stage of the report cost. */
export interface StageTime {
  stage: string;
  seconds: number;
  /** The most memory that the stage's process held, if it is known. */
  peakBytes: number | null;
}

interface StageFile {
  format: number;
  /** Of the trips that the stages ran on. */
  fingerprint: string;
  stages: StageTime[];
}

/** The stages that have run on the trips with this fingerprint, in the order in which they first ran. */
async function readStages({ dir, fingerprint }: { dir: string; fingerprint: string }): Promise<StageTime[]> {
  try {
    const file = JSON.parse(await readFile(join(dir, FILE), 'utf8')) as Partial<StageFile> | null;
    return file?.format === FORMAT && file.fingerprint === fingerprint ? (file.stages ?? []) : [];
  } catch (error) {
    if (error instanceof SyntaxError || codeOf(error) === 'ENOENT') return [];
    throw error;
  }
}

/** A stage as a reader sees it. */
export type StageCost = { stage: string; seconds: number; peak_mb: number | null };

/** The recorded stages, with `07_tips` named `Chapter 7: tips`. */
export async function stageCosts(workspace: { dir: string; fingerprint: string }): Promise<StageCost[]> {
  return (await readStages(workspace)).map(({ stage, seconds, peakBytes }) => {
    const name = stage
      .replace(/^0*(\d+)_/, 'Chapter $1: ')
      .replaceAll('_', ' ')
      .replace(/\beda$/, 'EDA');
    return {
      stage: name.charAt(0).toUpperCase() + name.slice(1),
      seconds: Number(seconds.toFixed(2)),
      peak_mb: peakBytes === null ? null : Math.round(peakBytes / 1e6),
    };
  });
}

let lastWrite: Promise<unknown> = Promise.resolve();

/** Notes a stage's first run on these trips. Later runs only read the cache, so they say nothing of its cost. */
export function recordStage(dir: string, { fingerprint, ...time }: StageTime & { fingerprint: string }): Promise<void> {
  const write = lastWrite.then(async () => {
    const stages = await readStages({ dir, fingerprint });
    if (stages.some(({ stage }) => stage === time.stage)) return;
    const file: StageFile = { format: FORMAT, fingerprint, stages: [...stages, time] };
    await writeOwnedFile(dir, FILE, `${JSON.stringify(file, null, 2)}\n`);
  });
  lastWrite = write.catch(() => undefined);
  return write;
}
