// As much of Jupyter's messaging protocol (5.3) as it takes to run cells.
import { randomUUID } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import type { Dealer, Subscriber } from 'zeromq';
import { framesOf, headerOf, messageIn } from '../kernel/wire.js';
import { loadZeroMq } from '../load-zeromq.js';

export interface KernelMessage {
  type: string;
  /** The ID of the request that this answers. */
  parent: string;
  content: Record<string, unknown>;
}

export class JupyterClient {
  private readonly shell = new (loadZeroMq().Dealer)({ linger: 0 });
  private readonly iopub = new (loadZeroMq().Subscriber)({ linger: 0, receiveHighWaterMark: 0 });
  private readonly session = randomUUID();

  constructor(
    addresses: { shell: string; iopub: string },
    private readonly key: string,
  ) {
    this.shell.connect(addresses.shell);
    this.iopub.connect(addresses.iopub);
    this.iopub.subscribe();
  }

  /** Gives the message's ID. */
  async send(type: string, content: object): Promise<string> {
    const header = headerOf(type, this.session);
    await this.shell.send(framesOf({ route: [], header, parent: {}, metadata: {}, content }, this.key));
    return header.msg_id;
  }

  private async receive(socket: Dealer | Subscriber): Promise<KernelMessage> {
    const message = messageIn(await socket.receive(), this.key);
    if (!message) throw new Error('A message from the kernel has a wrong signature.');
    return { type: message.header.msg_type, parent: message.parent.msg_id ?? '', content: { ...message.content } };
  }

  /** A new subscriber misses what is published before it has joined, so ask until something is heard. */
  async handshake(): Promise<void> {
    const heard = this.receive(this.iopub).then(() => true);
    // The socket may be closed while the first answer is still awaited.
    heard.catch(() => undefined);
    do {
      await this.send('kernel_info_request', {});
      await this.receive(this.shell);
    } while (!(await Promise.race([heard, pause(20, false)])));
  }

  execute(code: string, onMessage: (message: KernelMessage) => void): Promise<KernelMessage> {
    return this.request('execute_request', { code, silent: false, allow_stdin: false }, onMessage);
  }

  /** Asks, passing on all that is published meanwhile (an earlier cell's late output too), and gives the reply. */
  async request(type: string, content: object, onMessage: (message: KernelMessage) => void): Promise<KernelMessage> {
    const id = await this.send(type, content);
    for (;;) {
      const message = await this.receive(this.iopub);
      if (message.parent === id && message.content.execution_state === 'idle') return this.receive(this.shell);
      onMessage(message);
    }
  }

  close(): void {
    this.shell.close();
    this.iopub.close();
  }
}
