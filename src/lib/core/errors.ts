/** A fault in the user's input or arguments. The command line prints its message, with no stack trace, and exits 2. */
export class InputError extends Error {
  override readonly name: string = 'InputError';

  /**
   * @param problem What is wrong, naming the file or argument, as a sentence.
   * @param remedy What to do about it, as a sentence.
   */
  constructor(
    readonly problem: string,
    readonly remedy: string,
    options?: ErrorOptions,
  ) {
    super(`${problem} ${remedy}`, options);
  }
}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The system's code for a failure, such as `ENOENT`, if it has one. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** The trips can't support an analysis: a column, a service or enough rows are missing. A notebook says so and goes on. */
export class LacksData extends InputError {
  override readonly name: string = 'LacksData';
}

/** A server or a bucket can't be used. No one file is to blame, so skipping files is no way round it. */
export class Unavailable extends InputError {}

/** A notebook's cell has failed. The message holds the cell's own stack, so the command line prints no other. */
export class CellFailure extends Error {}
