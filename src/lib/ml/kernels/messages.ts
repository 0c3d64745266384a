import type { ProgressEvent } from '../../core/progress.js';

/** What a leading worker starts with. */
export interface TeamSetup {
  kernels: WebAssembly.Module;
  threads: number;
}

/** What a helping worker starts with. */
export interface HelperSetup {
  kernels: WebAssembly.Module;
  memory: WebAssembly.Memory;
  board: SharedArrayBuffer;
  thread: number;
}

export interface JobRequest {
  moduleUrl: string;
  name: string;
  input: unknown;
}

export type JobReply =
  | { kind: 'progress'; event: ProgressEvent }
  | { kind: 'done'; output: unknown; memoryBytes: number }
  | { kind: 'refused'; problem: string; remedy: string; lacksData: boolean };
