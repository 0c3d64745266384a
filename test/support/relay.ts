import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

export interface Relay {
  port: number;
  /** How many times the connections have been cut. */
  cuts: number;
  /** Cuts every connection, and takes no more. */
  close(): void;
}

/** Passes connections on to a loopback port, and cuts them each time `cutEvery` more bytes have come back. */
export async function startRelay(target: number, cutEvery = Infinity): Promise<Relay> {
  const sockets = new Set<Socket>();
  const cut = () => {
    for (const socket of sockets) socket.destroy();
    sockets.clear();
    relay.cuts++;
  };
  const server = createServer((client) => {
    const upstream = connect(target, '127.0.0.1');
    for (const socket of [client, upstream]) sockets.add(socket.on('error', () => undefined));
    client.pipe(upstream).pipe(client);
    upstream.on('data', () => {
      if (upstream.bytesRead > cutEvery && sockets.has(upstream)) cut();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => {
    server.close();
    cut();
  };
  const relay: Relay = { port: (server.address() as AddressInfo).port, cuts: 0, close };
  return relay;
}
