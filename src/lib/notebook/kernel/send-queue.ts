import { setTimeout as pause } from 'node:timers/promises';
import type { MessageLike, Publisher, Router } from 'zeromq';
import { codeOf } from '../../core/errors.js';

/** A socket takes one send at a time, and tslab doesn't wait: without a queue, a burst of outputs hangs the client. */
export class SendQueue {
  /** Settles when all that was given so far has been sent. */
  sent: Promise<unknown> = Promise.resolve();

  /** Stands in for a socket, as far as tslab uses one after binding it. */
  around<Socket extends Publisher | Router>(socket: Socket): Socket {
    const send = (frames: MessageLike[]) => (this.sent = this.sent.then(() => deliver(socket, frames)));
    return { send, close: socket.close.bind(socket), lastEndpoint: socket.lastEndpoint } as unknown as Socket;
  }
}

/** A publisher whose reader has fallen behind refuses a message rather than wait. Any other failure means it is closed. */
async function deliver(socket: Publisher | Router, frames: MessageLike[]): Promise<void> {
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
