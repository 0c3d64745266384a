import { inspect } from 'node:util';
import type { Failure } from './messages.js';

/** Anything thrown, as Jupyter shows it. A fault in the user's input has no stack trace. */
export function failureOf(error: unknown): Failure {
  if (!(error instanceof Error)) return { ename: 'Error', evalue: inspect(error), traceback: [inspect(error)] };
  const named = { ename: error.name, evalue: error.message };
  if ('problem' in error && 'remedy' in error) {
    const input = { problem: String(error.problem), remedy: String(error.remedy) };
    return { ...named, traceback: [error.message], input };
  }
  const ofKernel = /^\s+at .*(?:node:(?:vm|internal)|[\\/]tslab[\\/]dist[\\/]|[\\/]notebook[\\/]kernel[\\/])/;
  const lines = inspect(error).split('\n');
  return { ...named, traceback: lines.filter((line) => !ofKernel.test(line)) };
}

/** A failure that is only a message. */
export function plainFailure(ename: string, evalue: string): Failure {
  return { ename, evalue, traceback: [`${ename}: ${evalue}`] };
}
