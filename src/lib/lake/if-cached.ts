import { LacksData } from '../core/errors.js';
import type { Workspace } from './workspace.js';

/** The result of an analysis if a chapter or command has already made it, and otherwise nothing: it is never run. */
export async function ifCached<Result>(
  workspace: Workspace,
  analysis: (workspace: Workspace) => Promise<Result>,
): Promise<Result | undefined> {
  const refuse = () => Promise.reject(new LacksData('This has not been computed.', 'Run its chapter.'));
  const readOnly: Workspace = {
    ...workspace,
    cached: (name, settings) => workspace.cached(name, settings, refuse),
  };
  try {
    return await analysis(readOnly);
  } catch (error) {
    if (error instanceof LacksData) return undefined;
    throw error;
  }
}
