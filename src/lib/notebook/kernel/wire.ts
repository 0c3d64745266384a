// Jupyter's messages (protocol 5.3), as frames on a socket.
import { createHmac, randomUUID, timingSafeEqual } from 'node:crypto';

const DELIMITER = '<IDS|MSG>';

export interface Header {
  msg_id: string;
  msg_type: string;
  session: string;
  username: string;
  date: string;
  version: string;
}

export interface Message {
  /** The frames that lead a reply back to the asker. */
  route: Buffer[];
  header: Header;
  /** The header of the request that this answers. */
  parent: Partial<Header>;
  metadata: object;
  content: object;
}

export function headerOf(type: string, session: string): Header {
  return {
    msg_id: randomUUID(),
    msg_type: type,
    session,
    username: '',
    date: new Date().toISOString(),
    version: '5.3',
  };
}

/** An empty key turns signing off. */
function signatureOf(parts: (string | Buffer)[], key: string): string {
  return key && parts.reduce((hmac, part) => hmac.update(part), createHmac('sha256', key)).digest('hex');
}

export function framesOf({ route, header, parent, metadata, content }: Message, key: string): (string | Buffer)[] {
  const parts = [header, parent, metadata, content].map((part) => JSON.stringify(part));
  return [...route, DELIMITER, signatureOf(parts, key), ...parts];
}

/** Gives `undefined` for frames that are not a message signed with this key. */
export function messageIn(frames: Buffer[], key: string): Message | undefined {
  const start = frames.findIndex((frame) => frame.toString() === DELIMITER);
  const [signature, ...parts] = frames.slice(start + 1, start + 6);
  if (start < 0 || parts.length < 4) return undefined;
  const expected = Buffer.from(signatureOf(parts, key));
  if (signature.length !== expected.length || !timingSafeEqual(signature, expected)) return undefined;
  const [header, parent, metadata, content] = parts.map((part) => JSON.parse(part.toString()) as object);
  return { route: frames.slice(0, start), header: header as Header, parent, metadata, content };
}
