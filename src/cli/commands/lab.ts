import { type Command, InvalidArgumentError } from 'commander';
import { plural } from '../../lib/core/format.js';
import type { LabOptions } from '../../lib/notebook/lab/open-lab.js';
import { jsonOption, wholeArgument } from '../arguments.js';
import { printResult, terminalTask } from '../terminal.js';
import { addWorkspaceOptions, type WorkspaceFlags, workspaceOptionsOf } from '../workspace-options.js';

type Flags = WorkspaceFlags & Pick<LabOptions, 'notebooks' | 'python' | 'port' | 'browser'> & { json?: boolean };

const LAST_PORT = 65535;

function portArgument(text: string): number {
  const port = wholeArgument(1)(text);
  if (port > LAST_PORT) throw new InvalidArgumentError(`Give a port from 1 to ${LAST_PORT}.`);
  return port;
}

export function register(program: Command): void {
  addWorkspaceOptions(program.command('lab'))
    .description('open the notebooks in JupyterLab, with the kernel ready')
    .option('--notebooks <dir>', "the folder to work in (default: a clone's own notebooks, or else ./notebooks)")
    .option('--python <path>', 'a Python that has JupyterLab (default: the one on the PATH)')
    .option('--port <n>', 'the port, on this machine only (default: 8888, or the next free one)', portArgument)
    .option('--no-browser', "print the address, but don't open a browser")
    .addOption(jsonOption())
    .action(async (flags: Flags) => {
      const { openLab } = await import('../../lib/notebook/lab/open-lab.js');
      const { notebooks, python, port, browser } = flags;
      const options = { ...workspaceOptionsOf(flags), notebooks, python, port, browser, ...terminalTask() };
      const { url, folder, copied, closed } = await openLab(options);
      const news = `Copied ${plural(copied.length, 'notebook')} there. \`taxilab report --notebooks\` runs your copies.`;
      printResult(flags, { url, folder, copied }, () => [
        `JupyterLab is open on ${folder}`,
        ...(copied.length > 0 ? [news] : []),
        url,
        'Press Ctrl-C to stop it.',
      ]);
      await closed;
    });
}
