import { codeOf, InputError, messageOf } from '../../core/errors.js';
import { inUse } from '../../core/files.js';
import { fieldsOf } from '../../core/kinds.js';

const NO_ROOM = /ENOSPC|EDQUOT|EFBIG|No space left|not enough space|quota exceeded|File too large/i;
const BARRED = ['EACCES', 'EPERM', 'EROFS', 'ENOTDIR', 'EEXIST', 'EISDIR', 'ENAMETOOLONG', 'ELOOP'];

/** True of a failure that is the machine's, and not that of the file being read. */
export function isOutOfResources(error: unknown): boolean {
  return NO_ROOM.test(messageOf(error)) || /^Out of Memory|OutOfMemoryError/.test(messageOf(error));
}

/**
 * Runs `work`, and turns a full disk, a barred folder or too little memory into a message with a remedy.
 * @param flag The one that named `dir`.
 */
export async function explainingFaults<Result>(
  dir: string,
  work: () => Promise<Result>,
  flag = '--out',
): Promise<Result> {
  try {
    return await work();
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    const message = messageOf(cause);
    if (NO_ROOM.test(message)) {
      throw new InputError(`There is no space left on the disk of ${dir}.`, `Free some, or use another ${flag}.`, {
        cause,
      });
    }
    if (isOutOfResources(cause)) {
      throw new InputError('The memory budget is too small for this data.', 'Raise --memory, or lower --threads.', {
        cause,
      });
    }
    const { path } = fieldsOf(cause);
    if (codeOf(cause) === 'EBUSY' && typeof path === 'string') throw inUse(path, cause);
    if (BARRED.includes(codeOf(cause) ?? '')) {
      throw new InputError(`${dir} can't be written to (${message}).`, `Name a folder of your own with ${flag}.`, {
        cause,
      });
    }
    throw cause;
  }
}
