// As much of Jupyter's messaging protocol (5.3) as it takes to run cells.
import { createHmac, randomUUID } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import { Dealer, Subscriber } from 'zeromq';

const DELIMITER = '<IDS|MSG>';

export interface KernelMessage {
  type: string;
  /** The ID of the request that this answers. */
  parent: string;
  content: Record<string, unknown>;
}

export class JupyterClient {
  private readonly shell = new Dealer({ linger: 0 });
  private readonly iopub = new Subscriber({ linger: 0, receiveHighWaterMark: 0 });
  private readonly session = randomUUID();

  constructor(
    addresses: { shell: string; iopub: string },
    private readonly key: string,
  ) {
    this.shell.connect(addresses.shell);
    this.iopub.connect(addresses.iopub);
    this.iopub.subscribe();
  }

  private sign(parts: (string | Buffer)[]): string {
    return parts.reduce((hmac, part) => hmac.update(part), createHmac('sha256', this.key)).digest('hex');
  }

  private async send(type: string, content: object): Promise<string> {
    const id = randomUUID();
    const date = new Date().toISOString();
    const header = { msg_id: id, msg_type: type, session: this.session, username: '', date, version: '5.3' };
    const parts = [header, {}, {}, content].map((part) => JSON.stringify(part));
    await this.shell.send([DELIMITER, this.sign(parts), ...parts]);
    return id;
  }

  private async receive(socket: Dealer | Subscriber): Promise<KernelMessage> {
    const frames = await socket.receive();
    const [signature, ...parts] = frames.slice(frames.findIndex((frame) => frame.toString() === DELIMITER) + 1);
    if (signature.toString() !== this.sign(parts)) throw new Error('A message from the kernel has a wrong signature.');
    const [header, parent, , content] = parts.map((part) => JSON.parse(part.toString()) as Record<string, unknown>);
    return { type: String(header.msg_type), parent: String(parent.msg_id), content };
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

  /** Runs code, passing on all that is published meanwhile (an earlier cell's late output too), and gives the reply. */
  async execute(code: string, onMessage: (message: KernelMessage) => void): Promise<KernelMessage> {
    const id = await this.send('execute_request', { code, silent: false, allow_stdin: false });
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
