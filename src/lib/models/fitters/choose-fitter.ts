import type { Workspace } from '../../lake/workspace.js';
import type { Fitter } from './fitter.js';
import { KERNEL_FITTER } from './kernel-fitter.js';
import { mllibFitter } from './mllib-fitter.js';

/** What makes a workspace's final fits. Searches take `KERNEL_FITTER` on any engine, as MLlib would need hours. */
export function fitterOf(workspace: Workspace): Fitter {
  return workspace.engine.dialect.name === 'spark' ? mllibFitter(workspace) : KERNEL_FITTER;
}
