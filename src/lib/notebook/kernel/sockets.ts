import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { Publisher, Reply, Router } from 'zeromq';
import { SendQueue } from './send-queue.js';
import { framesOf, headerOf, type Message, messageIn } from './wire.js';

type Channel = 'shell' | 'control' | 'stdin' | 'iopub' | 'hb';
type Connection = { transport: string; ip: string; key: string } & Record<`${Channel}_port`, number | string>;

/** A client's message, and the ways to answer it. */
export interface Request extends Message {
  /** To the client that asked. */
  reply(content: object): void;
  /** To every client. */
  publish: (type: string, content: object) => void;
}

/** The kernel's five sockets, at the addresses in Jupyter's connection file. */
export class KernelSockets {
  private readonly sockets = {
    shell: new Router(),
    control: new Router(),
    stdin: new Router(),
    iopub: new Publisher({ noDrop: true }),
    hb: new Reply(),
  };
  private readonly queue = new SendQueue();
  private readonly session = randomUUID();
  private readonly key: string;

  constructor(connectionFile: string) {
    const connection = JSON.parse(readFileSync(connectionFile, 'utf8')) as Connection;
    const { transport, ip } = connection;
    this.key = connection.key;
    // All are bound before any is read: reading a socket while it binds throws.
    for (const [channel, socket] of Object.entries(this.sockets)) {
      const port = connection[`${channel as Channel}_port`];
      socket.bindSync(`${transport}://${ip}${transport === 'ipc' ? '-' : ':'}${port}`);
    }
  }

  get addresses(): { shell: string; iopub: string } {
    return { shell: this.sockets.shell.lastEndpoint ?? '', iopub: this.sockets.iopub.lastEndpoint ?? '' };
  }

  /** Passes on each signed request, until the sockets are closed. */
  async listen(onRequest: (request: Request) => void): Promise<void> {
    const { shell, control, hb } = this.sockets;
    const read = async (socket: Router) => {
      for await (const frames of socket) {
        const message = messageIn(frames, this.key);
        if (message) onRequest(this.requestOf(message, socket));
      }
    };
    const echo = async () => {
      for await (const frames of hb) await hb.send(frames);
    };
    await Promise.all([read(shell), read(control), echo()]);
  }

  /** Sends what is waiting, and closes. */
  async close(): Promise<void> {
    await this.queue.sent;
    for (const socket of Object.values(this.sockets)) socket.close();
  }

  private requestOf(message: Message, asker: Router): Request {
    const send = (socket: Router | Publisher, type: string, content: object) => {
      const answer = { route: message.route, header: headerOf(type, this.session), parent: message.header };
      this.queue.send(socket, framesOf({ ...answer, metadata: {}, content }, this.key));
    };
    return {
      ...message,
      reply(content) {
        send(asker, message.header.msg_type.replace(/_request$/, '_reply'), content);
      },
      publish: (type, content) => {
        send(this.sockets.iopub, type, content);
      },
    };
  }
}
