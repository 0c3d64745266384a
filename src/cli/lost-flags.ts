import type { Command } from 'commander';
import { InputError } from '../lib/core/errors.js';

/**
 * PowerShell drops the `--` of `npm start -- --data trips`. npm then keeps the flags as settings of its own, and passes
 * on at most their values, so the report would be of other trips than were asked for.
 */
export function refuseLostFlags(program: Command, { env, argv } = process): void {
  if (env.npm_lifecycle_event !== 'start' || env.npm_package_name !== 'taxilab') return;
  const flags = program.commands.find((command) => command.name() === 'report')?.options ?? [];
  const lost = flags.flatMap(({ long = '' }) => {
    const setting = `npm_config_${long.slice(2).replaceAll('-', '_')}`;
    // People set npm's own `json` and `force` for good, and their loss changes no result.
    return !['--json', '--force'].includes(long) && env[setting] !== undefined ? long : [];
  });
  const hasStrayValue = argv.length > 3 && !argv[3].startsWith('-');
  if (lost.length === 0 && !hasStrayValue) return;
  throw new InputError(
    `npm kept ${lost.join(', ') || 'a flag'} for itself, as it does when the -- after \`npm start\` is missing. PowerShell drops it.`,
    'Run `npx taxilab report` with the same flags, which works in every shell.',
  );
}
