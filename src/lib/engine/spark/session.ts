import { randomUUID } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Channel } from './channel.js';
import { explainFailure, isDropped } from './failures.js';
import type { Command, Plan, Response } from './protocol.js';
import type { Remote } from './remote.js';
import { SparkError } from './spark-error.js';

export interface SessionOptions {
  /** Cancels the running operation on the server. It is read anew for each one. */
  signal?: AbortSignal;
  /** How long to wait for a server that doesn't answer. Default 30 seconds. */
  patienceMs?: number;
}

const PATIENCE_MS = 30_000;
const RETRY_MS = 250;
/** For calls that only tidy up, which the server also does by itself in time. */
const COURTESY_MS = 3000;
/** The server drops a session, and its views, after an idle hour. */
const HEARTBEAT_MS = 600_000;

/** A session on a Spark Connect server: its own settings and views, and operations that outlive a dropped connection. */
export class Session {
  private readonly channel: Channel;
  /** With `serverSession`, a server that has restarted refuses a call, and doesn't run it in a blank session. */
  private readonly identity: { session: string; user: { id: string }; serverSession?: string };
  /** Throws for a plan that this server would run wrongly. */
  checkPlan?: (plan: Plan) => void;
  private heartbeat?: NodeJS.Timeout;

  private constructor(
    private readonly remote: Remote,
    private readonly options: SessionOptions,
  ) {
    this.channel = new Channel(remote);
    this.identity = { session: remote.session ?? randomUUID(), user: { id: remote.user ?? 'taxilab' } };
  }

  static async open(remote: Remote, options: SessionOptions = {}): Promise<Session> {
    const session = new Session(remote, options);
    try {
      await session.set({});
    } catch (error) {
      session.channel.close();
      throw error;
    }
    session.heartbeat = setInterval(() => void session.set({}).catch(() => undefined), HEARTBEAT_MS).unref();
    return session;
  }

  /** Applies Spark settings to this session alone, and gives the names of those that the server refuses. */
  async configure(settings: Record<string, string>): Promise<string[]> {
    try {
      await this.set(settings);
      return [];
    } catch (error) {
      if (!(error instanceof SparkError)) throw error;
    }
    const names = Object.keys(settings);
    if (names.length <= 1) return names;
    const refused: string[] = [];
    for (const name of names) refused.push(...(await this.configure({ [name]: settings[name] })));
    return refused;
  }

  private async set(settings: Record<string, string>): Promise<void> {
    const pairs = Object.entries(settings).map(([key, value]) => ({ key, value }));
    try {
      const answer = await this.channel.call(
        'Config',
        { ...this.identity, change: { set: { pairs } } },
        this.patienceMs,
      );
      this.identity.serverSession ??= answer.serverSession;
    } catch (error) {
      throw explainFailure(error, this.remote, this.heartbeat !== undefined);
    }
  }

  /** Runs a plan, and gives each response once, in order. Leaving early, or aborting, stops the job on the server. */
  async *execute(plan: Plan): AsyncGenerator<Response> {
    const { signal } = this.options;
    this.checkPlan?.(plan);
    // Dozens of files may be at work under one signal.
    if (signal) setMaxListeners(0, signal);
    const operation = { ...this.identity, operation: randomUUID() };
    let complete = false;
    try {
      for await (const response of this.responses(operation, plan, signal)) {
        complete = response.complete !== undefined;
        yield response;
      }
    } catch (error) {
      signal?.throwIfAborted();
      throw explainFailure(error, this.remote, true);
    } finally {
      if (!complete) await this.tell('Interrupt', { ...operation, scope: 'OPERATION' });
      await this.tell('ReleaseExecute', { ...operation, all: {} });
    }
  }

  /** Runs a command to its end, and gives its responses. */
  async run(command: Command): Promise<Response[]> {
    const responses: Response[] = [];
    for await (const response of this.execute({ command })) responses.push(response);
    return responses;
  }

  async close(): Promise<void> {
    clearInterval(this.heartbeat);
    // A session that the user named is theirs to end.
    if (this.remote.session === undefined) await this.tell('ReleaseSession', this.identity);
    this.channel.close();
  }

  private get patienceMs(): number {
    return this.options.patienceMs ?? PATIENCE_MS;
  }

  /** The server also ends a long stream by itself, and expects the client to attach again after the last response. */
  private async *responses(operation: object, plan: Plan, signal?: AbortSignal): AsyncGenerator<Response> {
    const client = this.remote.userAgent ?? 'taxilab';
    const start = { ...operation, plan, client, options: [{ reattach: { enabled: true } }] };
    let after: string | undefined;
    let droppedAt: number | undefined;
    for (let sent = false; ;) {
      signal?.throwIfAborted();
      const stream = sent
        ? this.channel.stream('ReattachExecute', { ...operation, after })
        : this.channel.stream('ExecutePlan', start);
      sent = true;
      const cancel = () => {
        stream.cancel();
      };
      signal?.addEventListener('abort', cancel);
      const attachedAt = Date.now();
      try {
        for await (const response of stream as AsyncIterable<Response>) {
          [after, droppedAt] = [response.id, undefined];
          yield response;
          if (response.complete) return;
          if (response.batch) void this.tell('ReleaseExecute', { ...operation, until: { response: after } });
        }
        droppedAt = undefined;
      } catch (error) {
        const neverArrived = after === undefined && String(error).includes('OPERATION_NOT_FOUND');
        // A stream that stood for long, even in silence, was a recovery.
        if (droppedAt === undefined || Date.now() - attachedAt > 2 * this.patienceMs) droppedAt = Date.now();
        if (!(neverArrived || isDropped(error)) || Date.now() - droppedAt > this.patienceMs) throw error;
        sent = !neverArrived;
        await sleep(RETRY_MS, undefined, { signal });
      } finally {
        signal?.removeEventListener('abort', cancel);
        stream.on('error', () => undefined).cancel();
      }
    }
  }

  private async tell(method: 'Interrupt' | 'ReleaseExecute' | 'ReleaseSession', request: object): Promise<void> {
    await this.channel.call(method, request, COURTESY_MS).catch(() => undefined);
  }
}
