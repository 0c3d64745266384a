import { creditCharts } from '../charts/source-line.js';
import { joinMarkdown, md } from '../core/markdown.js';
import type { TaskOptions } from '../core/progress.js';
import { openWorkspace } from '../lake/open-workspace.js';
import type { WorkspaceOptions } from '../lake/options.js';
import type { Workspace } from '../lake/workspace.js';
import { markdownBundle } from './bundles.js';
import { host } from './host.js';
import { CREDIT, describeTrips, overviewOf } from '../report/overview.js';
import { kernelSettings } from './settings.js';

const MADE_UP = md`They were made up by taxilab, so these results say nothing about New York.`;
const NO_ZONE_NAMES = md`Zones are shown by ID. For their names, give \`--zones\` the folder of TLC's \`taxi_zone_lookup.csv\`, which \`taxilab download\` fetches.`;

let open: Workspace | undefined;

/**
 * Opens the workspace for a notebook, building whatever is missing, and says in a line what the trips are. With `data`
 * (paths from the notebook's folder), those files become the workspace's trips, for the other notebooks too.
 */
export async function openTrips(options: Omit<WorkspaceOptions, keyof TaskOptions> = {}): Promise<Workspace> {
  const kernel = host();
  const workspace = await openWorkspace({
    ...kernelSettings(),
    ...options,
    onProgress: kernel.task.onProgress,
    // Each cell has a signal of its own, so an interrupt doesn't spoil the workspace for the next.
    get signal() {
      return kernel.task.signal;
    },
  });
  if (open) await open.close();
  else kernel.onExit(async () => open?.close());
  open = workspace;
  creditCharts(workspace);

  const { synthetic, fingerprint } = workspace;
  const overview = await overviewOf(workspace);
  const line = joinMarkdown([
    md`**Data:** ${describeTrips(overview)}.`,
    synthetic ? MADE_UP : CREDIT,
    workspace.zones.length === 0 && NO_ZONE_NAMES,
  ]);
  await kernel.display(Promise.resolve([markdownBundle(line.text, { role: 'data', synthetic, fingerprint })]));
  return workspace;
}
