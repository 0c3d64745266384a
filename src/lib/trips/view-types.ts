import type { TaskOptions } from '../core/progress.js';
import type { Engine } from '../engine/engine.js';
import type { Column } from './columns.js';
import type { Step } from './steps.js';

/** Where views are made. */
export interface Session {
  engine: Engine;
  task: TaskOptions;
}

export interface View {
  /** Its name in the engine. */
  name: string;
  /** A digest of all its steps, and of the rows that they join. Empty for the view that they start from. */
  key: string;
  columns: Column[];
  /** The last step, and the view that it was applied to. */
  made?: { step: Step; from: View };
  /** The same steps as a query over another relation that has silver's columns. */
  over(relation: string): string;
}

/** A step that is ready to apply. */
export interface PreparedStep {
  /** All that its result depends on. */
  key: unknown;
  over(relation: string): string;
  /** Columns that its SQL may name besides the trips'. */
  columns?: readonly { name: string }[];
  /** Runs before its view is made. */
  define?(): Promise<void>;
}
