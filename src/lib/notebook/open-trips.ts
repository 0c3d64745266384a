import { creditCharts } from '../charts/source-line.js';
import { InputError } from '../core/errors.js';
import { joinMarkdown, md } from '../core/markdown.js';
import type { TaskOptions } from '../core/progress.js';
import type { WorkspaceOptions } from '../lake/options.js';
import { SELECTION_OPTIONS } from '../trips/steps.js';
import { openWorkspace, type OpenTrips } from '../workbench.js';
import { markdownBundle } from './bundles.js';
import { host, inKernel } from './host.js';
import { CREDIT, describeTrips, overviewOf } from '../report/overview.js';
import { kernelSettings } from './settings.js';
import { show } from './show.js';

const MADE_UP = md`They were made up by taxilab, so these results say nothing about New York.`;
const NO_ZONE_NAMES = md`Zones are shown by ID. For their names, give \`--zones\` the folder of TLC's \`taxi_zone_lookup.csv\`, which \`taxilab download\` fetches.`;

/** A cell that is run again opens its workspace again, so a kernel keeps the last opening of each folder. */
const opened = new Map<string, OpenTrips>();

const WARNINGS: TaskOptions = {
  onProgress({ kind, message }) {
    if (kind === 'warning') console.error(`warning: ${message}`);
  },
};

/**
 * Opens a workspace's trips, building whatever is missing, and says in a line what they are. With `data`, those files
 * become the workspace's trips, for other notebooks too. In a notebook, paths start at its folder.
 */
export async function openTrips(options: Omit<WorkspaceOptions, keyof TaskOptions> = {}): Promise<OpenTrips> {
  const selecting = SELECTION_OPTIONS.find((name) => name in Object(options));
  if (selecting) {
    throw new InputError(
      `openTrips has no option "${selecting}".`,
      'Call where() or between() on the trips that it gives.',
    );
  }
  const kernel = inKernel() ? host() : undefined;
  const task = kernel?.task ?? WARNINGS;
  const trips = await openWorkspace({
    ...(kernel && kernelSettings()),
    ...options,
    onProgress: task.onProgress,
    // Each cell has a signal of its own, so an interrupt doesn't spoil the workspace for the next.
    get signal() {
      return task.signal;
    },
  });
  creditCharts(trips);
  const { synthetic, fingerprint, selection } = trips;
  const overview = await overviewOf(await trips.resolve());
  const line = joinMarkdown([
    md`**Data:** ${describeTrips(overview)}.`,
    selection && md`**Selection:** only trips ${selection.about}.`,
    synthetic ? MADE_UP : CREDIT,
    trips.zones.length === 0 && NO_ZONE_NAMES,
  ]);
  if (!kernel) {
    await show(line);
    return trips;
  }
  if (opened.size === 0) kernel.onExit(closeAll);
  await opened.get(trips.dir)?.close();
  opened.set(trips.dir, trips);
  const selected = selection && { key: selection.key, about: selection.about };
  const role = { role: 'data', synthetic, fingerprint, selection: selected, overview } as const;
  await kernel.display(Promise.resolve([markdownBundle(line.text, role)]));
  return trips;
}

async function closeAll(): Promise<void> {
  for (const trips of opened.values()) await trips.close();
  opened.clear();
}
