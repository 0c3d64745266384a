import { InputError } from '../../core/errors.js';

/** Where a Spark Connect server is, and how to speak to it. */
export interface Remote {
  /** `host:port`. This alone may appear in a message. */
  address: string;
  tls: boolean;
  /** Sent with every call: the token, and any parameter that Spark's clients don't know. */
  headers: Record<string, string>;
  user?: string;
  userAgent?: string;
  session?: string;
  keepAlive?: { everyMs: number; timeoutMs: number };
}

const DEFAULT_PORT = 15002;
const LOOPBACK = ['localhost', '127.0.0.1', '[::1]'];
const OWN_PARAMETER = /^(use_ssl|token|user_id|user_agent|session_id|grpc_keepalive_\w+)$/;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/**
 * Reads `sc://host:port/;name=value;…` as Spark's own clients do. A token turns TLS on, except to this machine.
 * No error repeats the text, which may hold the token.
 */
export function parseRemote(text: string, environment: NodeJS.ProcessEnv = process.env): Remote {
  const match = /^sc:\/\/([\w.-]+|\[[\da-f:.]+\])(?::(\d{1,5}))?\/?(;.*)?$/i.exec(text.trim());
  if (!match) throw badRemote('is not a Spark Connect address');
  const [host, port = DEFAULT_PORT, tail = ''] = match.slice(1) as [string, string?, string?];
  if (Number(port) < 1 || Number(port) > 65535) throw badRemote('has a port outside 1 to 65535');

  const parameters = new Map(tail.split(';').filter(Boolean).map(parseParameter));
  const token = parameters.get('token') ?? environment.SPARK_CONNECT_AUTHENTICATE_TOKEN;
  const headers = Object.fromEntries([...parameters].filter(([name]) => !OWN_PARAMETER.test(name)));
  if (token) headers.authorization = `Bearer ${token}`;
  if (Object.values(headers).some((value) => /[^ -~]/.test(value))) throw badRemote('has a value that is not ASCII');
  const session = parameters.get('session_id');
  if (session !== undefined && !UUID.test(session)) throw badRemote('has a session_id that is not a UUID');

  const milliseconds = (name: string, usual: number) => Number(parameters.get(`grpc_keepalive_${name}_ms`)) || usual;
  const keepAlive = { everyMs: milliseconds('time', 60_000), timeoutMs: milliseconds('timeout', 20_000) };
  return {
    address: `${host}:${port}`,
    tls: parameters.get('use_ssl')?.toLowerCase() === 'true' || (Boolean(token) && !LOOPBACK.includes(host)),
    headers,
    user: parameters.get('user_id'),
    userAgent: parameters.get('user_agent'),
    session,
    keepAlive: parameters.get('grpc_keepalive_enabled')?.toLowerCase() === 'false' ? undefined : keepAlive,
  };
}

function parseParameter(pair: string): [string, string] {
  const match = /^([\w.-]+)=(.*)$/.exec(pair);
  if (!match) throw badRemote('has a parameter that is not name=value');
  try {
    return [match[1].toLowerCase(), decodeURIComponent(match[2])];
  } catch {
    throw badRemote(`has a stray % in its ${match[1]}`);
  }
}

function badRemote(fault: string): InputError {
  return new InputError(
    `SPARK_REMOTE ${fault}.`,
    'Write it as sc://host:15002, or sc://host:443/;use_ssl=true;token=… with the values URL-encoded.',
  );
}
