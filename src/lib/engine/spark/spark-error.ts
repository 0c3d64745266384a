/** Spark's refusal of a plan. */
export class SparkError extends Error {
  override readonly name = 'SparkError';

  /** Spark's name for the kind of fault, such as `PATH_NOT_FOUND`, where it gives one. */
  get condition(): string | undefined {
    return /\[([A-Z_.]+)\]/.exec(this.message)?.[1];
  }
}
