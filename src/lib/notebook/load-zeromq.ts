import { createRequire } from 'node:module';
import type * as ZeroMq from 'zeromq';
import { InputError, messageOf } from '../core/errors.js';

/** Notebooks alone need this native library, so it is loaded when they do: all else works where it won't load. */
export function loadZeroMq(): typeof ZeroMq {
  try {
    return createRequire(import.meta.url)('zeromq') as typeof ZeroMq;
  } catch (cause) {
    throw new InputError(
      `Notebooks need zeromq, which won't load on this ${process.platform} ${process.arch} (${messageOf(cause).split('\n')[0]}).`,
      'Its binaries need macOS 14 or 15, a recent Linux, or Windows with the Visual C++ runtime. Update the system, or use a ' +
        'container. ingest, query, train and predict work without it.',
      { cause },
    );
  }
}
