import { join } from 'node:path';
import { InputError } from '../core/errors.js';
import { fingerprint } from '../core/fingerprint.js';
import { plural } from '../core/format.js';
import { step, type TaskOptions } from '../core/progress.js';
import type { DuckDb } from '../engine/duckdb.js';
import type { Engine } from '../engine/engine.js';
import { SERVICES } from '../tlc/services.js';
import { buildBronze, type Bronze } from './build-bronze.js';
import { FROM_ZONES } from './clean/derive.js';
import { addCounts, judge, type Judgement } from './clean/judge.js';
import { activeRules, CLEANING_RULES, REASONS, type ActiveRules } from './clean/rules.js';
import { constantsOf } from './constants.js';
import { filledColumns } from './filled-columns.js';
import { concurrencyOf, eachFile, inParallel, type Parallelism } from './in-parallel.js';
import type { Intake } from './intake.js';
import { joinHalves } from './join-halves.js';
import { WORKSPACE_FORMAT, type Manifest, type Part } from './manifest.js';
import { resourcesOf } from './options.js';
import type { Drafts, Snapshot, Lake } from './locations/lake.js';
import type { Plan } from './plan.js';
import { duckDbAccess } from './read/duckdb-access.js';
import type { FileAccess } from './read/file-access.js';
import { sparkAccess } from './read/spark-access.js';
import { engineAt, type Connection } from './connection.js';
import { BUILD_VERSION, BuildFiles } from './build-files.js';
import { SILVER_SCHEMA } from './silver-schema.js';
import type { Tier } from './store/layout.js';
import { defineZones } from './views.js';
import { leadingReason, someOf } from './warnings.js';

/** Builds what the plan needs and the lake lacks, and publishes it. The caller holds the lock on the data. */
export function build(
  connection: Connection,
  lake: Lake,
  held: Snapshot,
  plan: Plan,
  assertHeld: () => Promise<void>,
): Promise<Manifest> {
  const { options: task, spark, storage } = connection;
  const make = async (drafts: Drafts) => {
    const { scratch } = drafts;
    const { engine, release } = await engineAt(connection, join(scratch, 'spill'));
    try {
      const access = spark
        ? sparkAccess(spark, plan)
        : duckDbAccess(engine as DuckDb, { ...plan, storage, scratch, task });
      const { threads } = resourcesOf(task);
      const work = { scratch, threads, concurrency: concurrencyOf(engine, threads), task };
      return { ...(await buildTiers(access, new BuildFiles(held, drafts), plan, work)), lake: lake.url };
    } finally {
      await release();
    }
  };
  return lake.change(held, make, assertHeld);
}

async function buildTiers(
  access: FileAccess,
  buildFiles: BuildFiles,
  plan: Plan,
  work: Parallelism & { scratch: string; task: TaskOptions },
): Promise<Manifest> {
  const { data, sources, settings, zoneFiles, zonesNamed, zoneDigest, zones } = plan;
  const [{ engine }, { task }] = [access, work];
  const rules = activeRules(settings.rules ?? {});
  const { bronze: read, skipped } = await access.reading(() => buildBronze(access, buildFiles, plan, work));
  const bronze = await joinHalves(engine, buildFiles, read);
  const bronzeParts = await inParallel(bronze, work.concurrency, async ({ facts, stored }) => ({
    ...facts,
    path: await buildFiles.pathOf(stored),
  }));
  const { judgements, fences, standInFares } = await judge(engine, bronzeParts, rules, work);
  const files = bronze.map(({ facts, path }, at) => {
    const { kept, rejected } = judgements[at];
    return { ...facts, path, kept, rejected };
  });
  const totals = totalsOf(files, rules);

  await defineZones(engine, zones, { forWriting: true });
  const fileOf = (tier: Tier, at: number) =>
    buildFiles.fileName(tier, bronze[at].facts.name, [bronze[at].stored.file, judgements[at].digest, [rules, zones]]);
  const rowsToWrite = ({ facts }: Bronze, at: number) => (buildFiles.existing(fileOf('silver', at)) ? 0 : facts.rows);
  const parts = await eachFile(engine, bronze, { ...work, sizeOf: rowsToWrite }, async (source, at) => {
    step(task, 'Writing clean trips', at, bronze.length);
    return writePart(engine, buildFiles, source, judgements[at], (tier) => fileOf(tier, at));
  });
  const sizeOf = (tier: Tier) => parts.reduce((sum, part) => sum + part[tier].bytes, 0);
  const bytes = { bronze: sizeOf('bronze'), silver: sizeOf('silver'), rejected: sizeOf('rejected') };
  return {
    format: 'taxilab-workspace',
    formatVersion: WORKSPACE_FORMAT,
    buildVersion: plan.isFound || !buildFiles.old ? BUILD_VERSION : buildFiles.old.buildVersion,
    fingerprint: fingerprint([parts.map((part) => part.silver.file), zoneDigest]),
    data,
    sources,
    settings,
    zoneFiles,
    zonesNamed,
    zoneDigest,
    zones,
    services: SERVICES.filter((service) => judgements.some(({ services }) => services.includes(service))),
    intake: { ...totals, fences, standInFares, files, skipped, limit: settings.limit, bytes },
    parts,
  };
}

/** Writes a source's silver and rejected rows, unless the verdict on each is as it was. */
async function writePart(
  engine: Engine,
  buildFiles: BuildFiles,
  { facts, stored: bronze, digest }: Bronze,
  judgement: Judgement,
  fileOf: (tier: Tier) => string,
): Promise<Part> {
  const constants = constantsOf({ ...facts, fields: [...facts.fields, ...FROM_ZONES] }, Object.keys(SILVER_SCHEMA));
  const write = async (tier: Tier, sql: string, expected: number) => {
    const file = fileOf(tier);
    return (
      buildFiles.existing(file) ??
      buildFiles.add(file, async (path) => {
        const rows = await engine.writeParquet(sql, path, { constants });
        if (rows !== expected) throw new Error(`${file} got ${rows} rows where ${expected} were counted.`);
      })
    );
  };
  const silver = await write('silver', judgement.silverSql, judgement.kept);
  const rejected = await write('rejected', judgement.rejectedSql, facts.rows - judgement.kept);
  const known = buildFiles.old?.parts.find((part) => part.silver.file === silver.file);
  const filled = known?.filled ?? (await filledColumns(engine, await buildFiles.pathOf(silver)));
  return { digest, bronze, silver, rejected, filled };
}

function totalsOf(files: Intake['files'], active: ActiveRules): Pick<Intake, 'read' | 'kept' | 'rejected' | 'rules'> {
  const read = files.reduce((sum, file) => sum + file.rows, 0);
  const kept = files.reduce((sum, file) => sum + file.kept, 0);
  const rejected = addCounts(files.map((file) => file.rejected));
  const names = someOf(files.map((file) => file.name));
  if (read === 0) throw new InputError(`There are no rows in ${names}.`, 'Name files that hold trips with --data.');
  if (kept === 0) {
    // No warning is given of a build that fails, and the first may tell the cause.
    const hint = files.flatMap((file) => file.warnings).find((warning) => !warning.startsWith('unknown columns'));
    const isMalformed = leadingReason(rejected).startsWith('malformed');
    throw new InputError(
      `There are no usable rows in ${names}: ${plural(read, 'row')} read, all rejected. The leading reason is ${leadingReason(rejected)}${hint ? `; ${hint}` : '.'}`,
      isMalformed
        ? 'Correct those cells, or rename their column.'
        : 'Check the data, or turn a rule off with --rule NAME=off.',
    );
  }
  const rules = REASONS.map((reason) => {
    const rule = CLEANING_RULES[reason];
    const about = rule.about(active[reason] ?? rule.limit ?? 0);
    return { reason, about, on: reason in active, rows: rejected[reason] ?? 0 };
  });
  return { read, kept, rejected, rules };
}
