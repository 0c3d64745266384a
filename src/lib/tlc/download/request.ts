import { InputError, messageOf } from '../../core/errors.js';
import { Setback } from './retry.js';

export interface RequestOptions {
  signal?: AbortSignal;
  /** How long the server may stay silent. Default 60. */
  timeoutSeconds?: number;
}

export interface Answer {
  status: number;
  headers: Headers;
  body: AsyncIterable<Uint8Array>;
}

/** A GET, read by `use`. Any failure of the network, and any long silence, is a `Setback`. */
export async function request<Result>(
  url: URL,
  headers: Record<string, string>,
  { signal, timeoutSeconds = 60 }: RequestOptions,
  use: (answer: Answer) => Promise<Result>,
): Promise<Result> {
  const connection = new AbortController();
  const hangUp = () => {
    connection.abort();
  };
  const silence = setTimeout(hangUp, timeoutSeconds * 1000);
  const fail = (error: unknown): never => {
    if (connection.signal.aborted) throw new Setback(`the server was silent for ${timeoutSeconds} s`);
    throw new Setback(`the connection failed (${messageOf((error as Error).cause ?? error) || messageOf(error)})`);
  };
  async function* chunksOf({ body }: Response): AsyncIterable<Uint8Array> {
    try {
      for await (const chunk of body ?? []) {
        silence.refresh();
        yield chunk;
      }
    } catch (error) {
      fail(error);
    }
  }
  try {
    const response = await fetch(url, {
      // Byte ranges and lengths must be those of the file itself.
      headers: { 'accept-encoding': 'identity', 'user-agent': 'taxilab', ...headers },
      signal: AbortSignal.any([connection.signal, ...(signal ? [signal] : [])]),
    }).catch(fail);
    return await use({ status: response.status, headers: response.headers, body: chunksOf(response) });
  } finally {
    clearTimeout(silence);
    hangUp();
  }
}

/**
 * Reads an answer that is not the file. It returns if that means "not published", which TLC's storage says with a 403
 * in XML; any other 403 is its CDN turning us away for a while.
 */
export async function expectUnpublished(url: URL, { status, headers, body }: Answer): Promise<void> {
  if (status === 404 || status === 410) return;
  if (status === 403 && /<Code>\s*(AccessDenied|NoSuchKey)\s*<\/Code>/.test(await startOf(body))) return;
  if ([202, 403, 408, 429].includes(status) || status >= 500) {
    const waitSeconds = secondsIn(headers.get('retry-after'));
    const state = status >= 500 ? 'is down' : 'is throttling requests';
    // Object storage says "slow down" with a 503.
    throw new Setback(`the server ${state} (HTTP ${status})`, {
      waitSeconds,
      throttled: status < 500 || status === 503,
    });
  }
  throw new InputError(`${url.href} answered with HTTP ${status}.`, 'Check --base-url.');
}

async function startOf(body: Answer['body']): Promise<string> {
  let text = '';
  for await (const chunk of body) if ((text += Buffer.from(chunk).toString()).length > 4096) break;
  return text;
}

/** Retry-After is a number of seconds or a date. */
function secondsIn(header: string | null): number | undefined {
  if (header === null) return undefined;
  const seconds = /^\d+$/.test(header) ? Number(header) : (Date.parse(header) - Date.now()) / 1000;
  return Number.isNaN(seconds) ? undefined : Math.max(0, seconds);
}
