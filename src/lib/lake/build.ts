import { mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../core/errors.js';
import { fingerprint } from '../core/fingerprint.js';
import { plural } from '../core/format.js';
import { step } from '../core/progress.js';
import { openDuckDb, type DuckDb } from '../engine/duckdb.js';
import { SERVICES } from '../tlc/services.js';
import { buildBronze, type Bronze } from './build-bronze.js';
import { addCounts, judge, type Judgement } from './clean/judge.js';
import { activeRules, CLEANING_RULES, REASONS, type ActiveRules } from './clean/rules.js';
import { inParallel } from './in-parallel.js';
import type { Intake } from './intake.js';
import { WORKSPACE_FORMAT, type Manifest, type Part } from './manifest.js';
import { resourcesOf, type WorkspaceOptions } from './options.js';
import type { Plan } from './plan.js';
import { filledColumns } from './read/parquet.js';
import type { SilverColumn } from './silver-schema.js';
import { Stage } from './stage.js';
import { pruneCache } from './store/cache.js';
import { commit, hasJournal, scratchName } from './store/commit.js';
import { MANIFEST, TIERS, type Tier } from './store/layout.js';
import { ownedFilesIn } from './store/owned-files.js';
import { defineZones } from './views.js';
import { leadingReason, someOf } from './warnings.js';

/** Builds what the plan needs and the workspace lacks, and commits it. The caller holds the lock on the data. */
export async function build(
  dir: string,
  old: Manifest | undefined,
  plan: Plan,
  options: WorkspaceOptions,
  assertHeld: () => Promise<void>,
): Promise<Manifest> {
  const scratch = scratchName();
  const stage = new Stage(dir, join(dir, scratch), old);
  const { threads, engineBytes } = resourcesOf(options);
  const spillFolder = join(stage.scratch, 'spill');
  const engine = await openDuckDb({ threads, memoryBytes: engineBytes, spillFolder, signal: options.signal });
  try {
    for (const tier of TIERS) await mkdir(join(stage.scratch, 'data', tier), { recursive: true });
    const manifest = await buildTiers(engine, stage, plan, options);
    await writeFile(join(stage.scratch, MANIFEST), `${JSON.stringify(manifest, null, 1)}\n`);
    const current = new Set(filesOf(manifest));
    const remove = filesOf(old).filter((file) => !current.has(file));
    if (manifest.fingerprint !== old?.fingerprint) remove.push(...(await ownedFilesIn(dir, 'data/gold')));
    options.signal?.throwIfAborted();
    await assertHeld();
    await commit(dir, { scratch, add: [...stage.added, MANIFEST], remove });
    await pruneCache(dir, manifest.fingerprint);
    return manifest;
  } finally {
    await engine.close();
    if (!hasJournal(dir)) await rm(stage.scratch, { recursive: true, force: true });
  }
}

function filesOf(manifest: Manifest | undefined): string[] {
  return manifest?.parts.flatMap((part) => TIERS.map((tier) => part[tier].file)) ?? [];
}

async function buildTiers(engine: DuckDb, stage: Stage, plan: Plan, task: WorkspaceOptions): Promise<Manifest> {
  const { data, sources, settings, zoneFiles, zonesNamed, zoneDigest, zones } = plan;
  const rules = activeRules(settings.rules ?? {});
  const work = { scratch: stage.scratch, threads: resourcesOf(task).threads, task };
  const { bronze, skipped } = await buildBronze(engine, stage, plan, work);
  const bronzeParts = bronze.map(({ facts, stored }) => ({ ...facts, path: stage.pathOf(stored) }));
  const { judgements, fences } = await judge(engine, bronzeParts, rules, work);
  const files = bronze.map(({ facts, path }, at) => {
    const { kept, rejected } = judgements[at];
    return { ...facts, path, kept, rejected };
  });
  const totals = totalsOf(files, rules);

  await defineZones(engine, zones);
  const parts = await inParallel(bronze, work.threads, async (source, at) => {
    step(task, 'Writing clean trips', at, bronze.length);
    return writePart(engine, stage, source, judgements[at], [rules, zones]);
  });
  const sizeOf = (tier: Tier) => parts.reduce((sum, part) => sum + part[tier].bytes, 0);
  const bytes = { bronze: sizeOf('bronze'), silver: sizeOf('silver'), rejected: sizeOf('rejected') };
  return {
    format: 'taxilab-workspace',
    formatVersion: WORKSPACE_FORMAT,
    fingerprint: fingerprint([parts.map((part) => part.silver.file), zoneDigest]),
    data,
    sources,
    settings,
    zoneFiles,
    zonesNamed,
    zoneDigest,
    zones,
    services: SERVICES.filter((service) => judgements.some(({ services }) => services.includes(service))),
    intake: { ...totals, fences, files, skipped, limit: settings.limit, bytes },
    parts,
  };
}

/** Writes a source's silver and rejected rows, unless the verdict on each is as it was. */
async function writePart(
  engine: DuckDb,
  stage: Stage,
  { facts, stored: bronze, digest }: Bronze,
  judgement: Judgement,
  settings: unknown,
): Promise<Part> {
  const key = [bronze.file, judgement.digest, settings];
  const write = async (tier: Tier, sql: string, expected: number) => {
    const file = stage.fileName(tier, facts.name, key);
    return (
      stage.existing(file) ??
      stage.add(file, async (path) => {
        const rows = await engine.writeParquet(sql, path);
        if (rows !== expected) throw new Error(`${file} got ${rows} rows where ${expected} were counted.`);
      })
    );
  };
  const silver = await write('silver', judgement.silverSql, judgement.kept);
  const rejected = await write('rejected', judgement.rejectedSql, facts.rows - judgement.kept);
  const filled = (await filledColumns(engine, stage.pathOf(silver))) as SilverColumn[];
  return { digest, bronze, silver, rejected, filled };
}

function totalsOf(files: Intake['files'], active: ActiveRules): Pick<Intake, 'read' | 'kept' | 'rejected' | 'rules'> {
  const read = files.reduce((sum, file) => sum + file.rows, 0);
  const kept = files.reduce((sum, file) => sum + file.kept, 0);
  const rejected = addCounts(files.map((file) => file.rejected));
  const names = someOf(files.map((file) => file.name));
  if (read === 0) throw new InputError(`There are no rows in ${names}.`, 'Name files that hold trips with --data.');
  if (kept === 0) {
    throw new InputError(
      `There are no usable rows in ${names}: ${plural(read, 'row')} read, all rejected. The leading reason is ${leadingReason(rejected)}.`,
      'Check the data, or turn a rule off with --rule NAME=off.',
    );
  }
  const rules = REASONS.map((reason) => {
    const rule = CLEANING_RULES[reason];
    const about = rule.about(active[reason] ?? rule.limit ?? 0);
    return { reason, about, on: reason in active, rows: rejected[reason] ?? 0 };
  });
  return { read, kept, rejected, rules };
}
