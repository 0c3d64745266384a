// Tells a listener which of a workspace's files some work has saved or counted on, so that it can see later if they stand.
import { channel, subscribe } from 'node:diagnostics_channel';

// A channel is the whole process's, and a kernel and its notebook may have two copies of taxilab.
const USED = channel('taxilab.used-file');

/** @param path Absolute, and may be absent. `null` is for work whose result no file of this machine vouches for. */
export function noteUsed(path: string | null): void {
  USED.publish(path);
}

export function onUsed(listener: (path: string | null) => void): void {
  subscribe(USED.name, (path) => {
    listener(path as string | null);
  });
}
