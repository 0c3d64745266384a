import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Command } from 'commander';

/** The `taxilab` command. Each file in commands/ adds its own subcommand. */
export async function buildProgram(): Promise<Command> {
  const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };
  const program = new Command('taxilab')
    .description('A reproducible report on New York taxi trips, and models that price and explain a trip.')
    .version(version)
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride();
  for (const file of readdirSync(new URL('commands', import.meta.url)).filter((name) => name.endsWith('.js'))) {
    const { register } = (await import(`./commands/${file}`)) as { register: (program: Command) => void };
    register(program);
  }
  return program;
}
