// The kernel as Jupyter meets it: started from a connection file, and asked over its sockets.
import assert from 'node:assert/strict';
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { KERNEL_SCRIPT } from '#lib/notebook/kernel/spec.js';
import { JupyterClient, type KernelMessage } from '#lib/notebook/runner/jupyter-client.js';
import { scratchFolder } from '../support/paths.js';

const KEY = 'a key';

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

describe('the kernel', () => {
  const cwd = scratchFolder();
  let jupyter: ChildProcess;
  let kernel: ChildProcess;
  let addresses: { shell: string; iopub: string };
  let client: JupyterClient;
  let log = '';

  before(async () => {
    const [shell_port, iopub_port, stdin_port, control_port, hb_port] = await freePorts(5);
    const ports = { shell_port, iopub_port, stdin_port, control_port, hb_port };
    writeFileSync(join(cwd, 'ports.json'), JSON.stringify({ transport: 'tcp', ip: '127.0.0.1', key: KEY, ...ports }));
    addresses = { shell: `tcp://127.0.0.1:${shell_port}`, iopub: `tcp://127.0.0.1:${iopub_port}` };
    client = new JupyterClient(addresses, KEY);
    // As with Jupyter, the first request is waiting before the kernel has started.
    const answered = client.handshake();
    jupyter = spawn(process.execPath, ['-e', 'process.stdin.resume()']);
    const env = { ...process.env, JPY_PARENT_PID: String(jupyter.pid) };
    kernel = spawn(process.execPath, [KERNEL_SCRIPT, 'ports.json'], { cwd, env });
    for (const stream of [kernel.stdout, kernel.stderr]) stream?.on('data', (text: Buffer) => (log += String(text)));
    await answered;
  });

  after(() => {
    client.close();
    for (const child of [jupyter, kernel]) child.kill('SIGKILL');
  });

  /** The reply, and what was published meanwhile, apart from the kernel's state. */
  async function ask(type: string, content: object) {
    const published: KernelMessage[] = [];
    const reply = await client.request(
      type,
      content,
      (message) => message.type !== 'status' && published.push(message),
    );
    return { ...reply, published };
  }

  /** Runs a cell as JupyterLab does, and gives the text that it shows. */
  async function typed(code: string): Promise<unknown[]> {
    const { content, published } = await ask('execute_request', { code, allow_stdin: true });
    assert.equal(content.status, 'ok', String(content.evalue));
    return published
      .slice(1)
      .map(({ content }) => content.text ?? (content.data as Record<string, string>)['text/markdown']);
  }

  it('runs a silent request unseen and uncounted', async () => {
    const { content: before } = await ask('execute_request', { code: '' });
    const silent = await ask('execute_request', { code: 'const quiet = 7; console.log(1); quiet', silent: true });
    assert.deepEqual([silent.published, silent.content], [[], before]);
    assert.deepEqual(await typed('quiet'), ['7\n']);
  });

  it('answers for its history and widgets, refuses what it lacks, and prints nothing', async () => {
    await client.send('comm_msg', { comm_id: 'a', data: {} });
    await client.send('comm_open', { comm_id: 'b', target_name: 'jupyter.widget', data: {} });
    const history = await ask('history_request', { hist_access_type: 'tail', n: 5 });
    assert.deepEqual([history.type, history.content], ['history_reply', { status: 'ok', history: [] }]);
    assert.deepEqual(
      history.published.map(({ type, content }) => [type, content.comm_id]),
      [['comm_close', 'b']],
    );
    assert.equal((await ask('comm_info_request', {})).type, 'comm_info_reply');
    const { content, published } = await ask('debug_request', {});
    assert.deepEqual([content.status, published], ['error', []]);
    assert.equal(log, '');
  });

  it('takes an interrupt as a message, also while it waits for a last value', async () => {
    const seen: KernelMessage[] = [];
    const other = new JupyterClient(addresses, KEY);
    try {
      await client.request('execute_request', { code: 'console.log(); new Promise(() => {})' }, (message) => {
        seen.push(message);
        if (message.type === 'stream') void other.send('interrupt_request', {});
      });
    } finally {
      other.close();
    }
    assert.match(String(seen.find(({ type }) => type === 'error')?.content.evalue), /Interrupted/);
  });

  it('tells a person why a cell shows nothing, until the data is there', async () => {
    await typed(`import { LacksData } from 'taxilab';
      const data = { known: false };
      function tipOf() { if (data.known) return { cents: 2 }; throw new LacksData('No tips.', 'Add some.'); }`);
    const [define, use] = ['const tip = tipOf();', 'tip.cents * 2'];
    assert.deepEqual(await typed(define), ['*Left out.* No tips. Add some.']);
    assert.deepEqual(await typed(use), ['*Passed over:* there is no data for tip.']);
    assert.deepEqual(await typed('tipOf();'), ['*Left out,* for the same reason.']);
    assert.deepEqual(await typed(define), ['*Left out.* No tips. Add some.']);
    assert.deepEqual((await ask('complete_request', { code: 'tip.ce', cursor_pos: 6 })).content.matches, ['cents']);
    await typed('data.known = true;');
    assert.deepEqual([await typed(define), await typed(use)], [[], ['4\n']]);
  });

  it('names a module that it cannot find, with no advice on settings', async () => {
    const { content } = await ask('execute_request', { code: "import { plot } from 'taxilab/notebok';" });
    assert.equal(content.evalue, "1:22 - Cannot find module 'taxilab/notebok'.");
  });

  it('finds a file that was missing once it is there, and checks the files that it imports', async () => {
    const code = "import { fee } from './fees';\nfee";
    assert.match(String((await ask('execute_request', { code })).content.evalue), /Cannot find module '.\/fees'/);
    writeFileSync(join(cwd, 'rates.ts'), 'export const rate = 2;');
    writeFileSync(join(cwd, 'fees.ts'), "import { rate } from './rates';\nexport const fee = 3 * rate;");
    assert.deepEqual(await typed(code), ['6\n']);
    const withEnding = await ask('execute_request', { code: "import { rate } from './rates.ts';" });
    assert.match(String(withEnding.content.evalue), /Leave the '\.ts' out of this import/);
    writeFileSync(join(cwd, 'wrong.ts'), "export const toll: number = 'free';");
    writeFileSync(join(cwd, 'tolls.ts'), "export { toll } from './wrong';");
    const { content } = await ask('execute_request', { code: "import { toll } from './tolls';" });
    assert.match(String(content.evalue), /wrong\.ts.*not assignable/);
  });

  it('ends when Jupyter has died, even in a loop that never yields', async function () {
    // There the kernel watches its own parent, which is this process.
    if (process.platform === 'win32') this.skip();
    client.execute(`process.kill(${jupyter.pid}, 'SIGKILL'); for (;;);`, () => undefined).catch(() => undefined);
    assert.deepEqual(await once(kernel, 'exit'), [null, 'SIGKILL']);
  });
});
