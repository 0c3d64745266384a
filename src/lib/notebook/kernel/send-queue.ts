import type { MessageLike, Publisher, Router } from 'zeromq';

/** A socket takes one send at a time, and tslab doesn't wait: without a queue, a burst of outputs hangs the client. */
export class SendQueue {
  /** Settles when all that was given so far has been sent. */
  sent: Promise<unknown> = Promise.resolve();

  /** Stands in for a socket, as far as tslab uses one after binding it. */
  around<Socket extends Publisher | Router>(socket: Socket): Socket {
    const send = (frames: MessageLike[]) =>
      (this.sent = this.sent.then(() => socket.send(frames)).catch(() => undefined));
    return { send, close: socket.close.bind(socket), lastEndpoint: socket.lastEndpoint } as unknown as Socket;
  }
}
