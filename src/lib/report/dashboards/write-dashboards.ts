import { copyFile, mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { step } from '../../core/progress.js';
import { replaceOwnedFolder } from '../../lake/store/owned-files.js';
import type { Workspace } from '../../lake/workspace.js';
import { toCsv } from './csv.js';
import type { Contents, Dashboard } from '../../charts/dashboard/dashboard.js';
import { dashboardPage, pageName, SCRIPT, STYLESHEET } from './page.js';
import { dataQualityContents } from '../../chapters/bronze/dashboard/sheets.js';
import { modelPerformanceContents } from '../../chapters/regression/dashboard/sheets.js';
import { scalabilityContents } from '../../chapters/scaling/dashboard/sheets.js';
import { temporalDemandContents } from '../../chapters/eda/dashboard/sheets.js';
import { DATA_QUALITY } from '../../chapters/bronze/dashboard/view.js';
import { MODEL_PERFORMANCE } from '../../chapters/regression/dashboard/view.js';
import { SCALABILITY } from '../../chapters/scaling/dashboard/view.js';
import { TEMPORAL_DEMAND } from '../../chapters/eda/dashboard/view.js';

const SOURCES: [Dashboard, (workspace: Workspace) => Promise<Contents>][] = [
  [DATA_QUALITY, dataQualityContents],
  [MODEL_PERFORMANCE, modelPerformanceContents],
  [TEMPORAL_DEMAND, temporalDemandContents],
  [SCALABILITY, scalabilityContents],
];

export interface DashboardLink {
  title: string;
  about: string;
  /** Relative to the report's folder. */
  href: string;
}

/**
 * Writes the dashboards' pages to `dashboards/` in `reportFolder`, and their sheets as CSV to the workspace's
 * `results/tableau/`. It shows the models and timings that are cached, and fits and times nothing itself.
 */
export async function writeDashboards(workspace: Workspace, reportFolder: string): Promise<DashboardLink[]> {
  const pages = join(reportFolder, 'dashboards');
  await mkdir(pages, { recursive: true });
  for (const asset of [SCRIPT, STYLESHEET])
    await copyFile(new URL(`assets/${asset}`, import.meta.url), join(pages, asset));
  const trips = { synthetic: workspace.synthetic, selection: workspace.selection?.about };
  const writeAll = async (csvFolder: string) => {
    for (const [at, [dashboard, load]] of SOURCES.entries()) {
      step(workspace.task, 'Writing the dashboards', at, SOURCES.length);
      const contents = await load(workspace);
      await writeFile(join(pages, pageName(dashboard)), dashboardPage(dashboard, contents, trips));
      for (const [name, rows] of Object.entries(contents.sheets)) {
        await writeFile(join(csvFolder, `${dashboard.id}_${name}.csv`), toCsv(contents.columns[name], rows));
      }
    }
  };
  await replaceOwnedFolder(workspace.dir, 'results/tableau', writeAll, workspace.task);
  return SOURCES.map(([{ id, title, about }]) => ({ title, about, href: `dashboards/${pageName({ id })}` }));
}
