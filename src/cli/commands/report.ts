import { type Command, Option } from 'commander';
import type { ReportOptions } from '../../lib/notebook/write-report.js';
import { jsonOption } from '../arguments.js';
import { clearProgress, printResult, terminalTask } from '../terminal.js';
import {
  addWorkspaceOptions,
  type WorkspaceFlags,
  workspaceOptionsOf,
  addSelectionOptions,
  selectionOf,
} from '../workspace-options.js';

type Flags = WorkspaceFlags &
  Pick<ReportOptions, 'from' | 'to' | 'where' | 'only' | 'notebooks' | 'force' | 'renderer' | 'format' | 'title'> & {
    author?: string[];
    json?: boolean;
  };

export function register(program: Command): void {
  const renderers = ['embedded', 'quarto'];
  addSelectionOptions(addWorkspaceOptions(program.command('report')))
    .description('run the notebooks, and render the report and its dashboards')
    .option('--only <notebooks...>', 'run only these, by number or name; the others keep their last run')
    .option('--notebooks <dir>', 'run the notebooks in this folder, such as your edited copies')
    .option('--force', 'run the notebooks even where nothing has changed since their last run')
    .addOption(new Option('--renderer <name>', 'by default Quarto, if it is on the PATH').choices(renderers))
    .addOption(
      new Option('--format <name>', 'pdf and docx need Quarto (default: html)').choices(['html', 'pdf', 'docx']),
    )
    .option('--title <text>', 'the title of the report; the workspace remembers it')
    .option('--author <names...>', 'its authors, each in quotes; remembered too')
    .addOption(jsonOption())
    .action(async (flags: Flags) => {
      const { writeReport } = await import('../../lib/notebook/write-report.js');
      const { only, notebooks, force, renderer, format, title, author: authors } = flags;
      const result = await writeReport({
        ...workspaceOptionsOf(flags),
        ...selectionOf(flags),
        only,
        notebooks,
        force,
        renderer,
        format,
        title,
        authors,
        ...terminalTask(),
      });
      if (result.stages.some(({ unchanged }) => unchanged)) {
        clearProgress();
        console.error('Unchanged chapters were not run again; --force runs them.');
      }
      printResult(flags, result, () => [
        `The report on ${result.data}${result.data.includes(', ') ? ',' : ''} is ready:`,
        result.report,
        ...(result.synthetic
          ? ['These trips are made up. For real ones: taxilab download green 2023 --save trips']
          : []),
      ]);
    });
}
