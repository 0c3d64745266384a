#!/usr/bin/env node
// What is imported here must load on any Node, so that an old one can be told what is wrong.
import { CommanderError } from 'commander';
import { CellFailure, codeOf, InputError } from '../lib/core/errors.js';
import '../lib/core/optimise-later.js';
import { refuseLostFlags } from './lost-flags.js';
import { clearProgress, interruption, printable } from './terminal.js';

const BAD_INPUT = 2;
const INTERRUPTED = 130;

// A reader such as `head` may close the pipe early, which is no fault.
process.stdout.on('error', (error) => {
  if (codeOf(error) !== 'EPIPE') throw error;
});

try {
  // Some dependencies require ES modules. The Nodes that can do so are those of `engines`; see also scripts/setup.js.
  if (!process.features.require_module) {
    throw new InputError(
      `taxilab can't run on Node ${process.versions.node}.`,
      'Install Node 22.12 or later; 20.19 also works.',
    );
  }
  const program = (await import('./program.js')).buildProgram();
  refuseLostFlags(program);
  await program.parseAsync();
} catch (error) {
  clearProgress();
  process.exitCode = explain(error);
}

/** Says what went wrong, and gives the exit code. Only a fault of taxilab's own gets a stack trace. */
function explain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  if (interruption.aborted) {
    console.error('Stopped.');
    return INTERRUPTED;
  }
  if (error instanceof InputError) {
    console.error(printable(`error: ${error.problem}\n${error.remedy}`));
    return BAD_INPUT;
  }
  console.error(error instanceof CellFailure ? printable(error.message) : error);
  return 1;
}
