import { setTimeout as pause } from 'node:timers/promises';
import type { MessageLike, Writable } from 'zeromq';
import { codeOf } from '../../core/errors.js';

/** A socket takes one send at a time: without a queue, a burst of outputs hangs the client. */
export class SendQueue {
  /** Settles when all that was given so far has been sent. */
  sent: Promise<unknown> = Promise.resolve();

  send(socket: Writable, frames: MessageLike[]): void {
    this.sent = this.sent.then(() => deliver(socket, frames));
  }
}

/** A publisher whose reader has fallen behind refuses a message rather than wait. Any other failure means it is closed. */
async function deliver(socket: Writable, frames: MessageLike[]): Promise<void> {
  for (;;) {
    try {
      await socket.send(frames);
      return;
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') return;
      await pause(5);
    }
  }
}
