import { fileURLToPath } from 'node:url';
import { Client, credentials, Metadata, type ClientReadableStream } from '@grpc/grpc-js';
import { loadSync, type MethodDefinition } from '@grpc/proto-loader';
import type { Response } from './protocol.js';
import type { Remote } from './remote.js';

type Streaming = 'ExecutePlan' | 'ReattachExecute';
type Unary = 'ReleaseExecute' | 'Interrupt' | 'Config' | 'ReleaseSession';
type Service = Record<Streaming | Unary, MethodDefinition<object, Response>>;

/** The gRPC calls of one connection to a Spark Connect server. */
export class Channel {
  private readonly service: Service;
  private readonly client: Client;
  private readonly metadata = new Metadata();

  constructor({ address, tls, headers, keepAlive }: Remote) {
    const definitions = loadSync(fileURLToPath(new URL('connect.proto', import.meta.url)));
    this.service = definitions['spark.connect.SparkConnectService'] as Service;
    for (const [name, value] of Object.entries(headers)) this.metadata.set(name, value);
    this.client = new Client(`dns:${address}`, tls ? credentials.createSsl() : credentials.createInsecure(), {
      'grpc.max_receive_message_length': -1,
      'grpc.max_reconnect_backoff_ms': 2000,
      'grpc.service_config_disable_resolution': 1,
      'grpc.use_local_subchannel_pool': 1,
      ...(keepAlive && {
        'grpc.keepalive_time_ms': keepAlive.everyMs,
        'grpc.keepalive_timeout_ms': keepAlive.timeoutMs,
      }),
    });
  }

  stream(method: Streaming, request: object): ClientReadableStream<Response> {
    const { path, requestSerialize, responseDeserialize } = this.service[method];
    return this.client.makeServerStreamRequest(path, requestSerialize, responseDeserialize, request, this.metadata);
  }

  call(method: Unary, request: object, timeoutMs: number): Promise<Response> {
    const { path, requestSerialize: write, responseDeserialize: read } = this.service[method];
    return new Promise((resolve, reject) => {
      const options = { deadline: Date.now() + timeoutMs };
      this.client.makeUnaryRequest(path, write, read, request, this.metadata, options, (error, response) => {
        if (error) reject(error);
        else resolve(response ?? {});
      });
    });
  }

  close(): void {
    this.client.close();
  }
}
