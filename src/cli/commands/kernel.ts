import type { Command } from 'commander';
import { jsonOption } from '../arguments.js';
import { printResult } from '../terminal.js';

export function register(program: Command): void {
  program
    .command('kernel')
    .description("register the notebooks' kernel for VS Code or an existing Jupyter")
    .option('--prefix <dir>', 'register it in this Python environment (default: for this user)')
    .addOption(jsonOption())
    .action(async (flags: { prefix?: string; json?: boolean }) => {
      const { registerKernel } = await import('../../lib/notebook/lab/register-kernel.js');
      const result = await registerKernel({ prefix: flags.prefix });
      printResult(flags, result, () => [
        `Registered the kernel "TypeScript (taxilab)" in ${result.folder}`,
        'Run this again if you move taxilab or change your Node.',
      ]);
    });
}
