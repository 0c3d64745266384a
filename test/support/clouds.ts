// Stand-ins for the three clouds, on loopback, each with an empty bucket named `trips`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { BlobServiceClient } from '@azure/storage-blob';
import { freePort, isListening } from '#lib/core/loopback.js';
import { needPython, unavailable } from './needs.js';
import { ROOT, scratchFolder } from './paths.js';

export interface StandIn {
  port: number;
  /** The variables that lead a client there, or to another port. */
  environment: (port?: number) => Record<string, string>;
  stop: () => Promise<unknown>;
}

const HOST = '127.0.0.1';
const AZURE_KEY = btoa('a made-up key');

export function s3Environment(port: number): Record<string, string> {
  const keys = { AWS_ACCESS_KEY_ID: 'made-up', AWS_SECRET_ACCESS_KEY: 'MADE-UP-SECRET' };
  return { AWS_ENDPOINT_URL: `http://${HOST}:${port}`, AWS_REGION: 'us-east-1', ...keys };
}

export const STAND_INS = {
  async s3(context: Mocha.Context): Promise<StandIn> {
    const python = needPython(context, 'moto', 'flask');
    const { port, stop } = await serve(python, (at) => ['-m', 'moto.server', '-H', HOST, '-p', at]);
    await fetch(`http://${HOST}:${port}/trips`, { method: 'PUT' });
    return { port, stop, environment: (at = port) => s3Environment(at) };
  },

  async az(context: Mocha.Context): Promise<StandIn> {
    const folder = resolve(ROOT, process.env.TAXILAB_TEST_AZURITE ?? '.azurite');
    const main = join(folder, 'node_modules', 'azurite', 'dist', 'src', 'blob', 'main.js');
    if (!existsSync(main)) unavailable(context, 'no Azurite; set TAXILAB_TEST_AZURITE');
    const flags = ['--inMemoryPersistence', '--disableTelemetry', '--skipApiVersionCheck', '--silent'];
    const { port, stop } = await serve(
      process.execPath,
      (at) => [main, '--blobHost', HOST, '--blobPort', at, ...flags],
      {
        AZURITE_ACCOUNTS: `taxis:${AZURE_KEY}`,
      },
    );
    const environment = (at = port) => ({
      AZURE_STORAGE_CONNECTION_STRING: `DefaultEndpointsProtocol=http;AccountName=taxis;AccountKey=${AZURE_KEY};BlobEndpoint=http://${HOST}:${at}/taxis`,
    });
    await BlobServiceClient.fromConnectionString(environment().AZURE_STORAGE_CONNECTION_STRING).createContainer(
      'trips',
    );
    return { port, stop, environment };
  },

  async gs(context: Mocha.Context): Promise<StandIn> {
    const python = needPython(context, 'gcp_storage_emulator');
    const flags = ['--in-memory', '--quiet', '--default-bucket', 'trips'];
    const { port, stop } = await serve(python, (at) => [
      '-m',
      'gcp_storage_emulator',
      'start',
      '-H',
      HOST,
      '--port',
      at,
      ...flags,
    ]);
    return { port, stop, environment: (at = port) => ({ STORAGE_EMULATOR_HOST: `http://${HOST}:${at}` }) };
  },
};

/** Makes these the only cloud settings of this process and its children, until the result is called. */
export function useCloudSettings(settings: Record<string, string>): () => void {
  const saved = process.env;
  const others = Object.entries(saved).filter(([name]) => !/^(AWS|AZURE|GOOGLE|STORAGE_EMULATOR)_|_PROXY$/i.test(name));
  const none = join(scratchFolder(), 'none');
  const files = { AWS_CONFIG_FILE: none, AWS_SHARED_CREDENTIALS_FILE: none };
  process.env = { ...Object.fromEntries(others), ...files, ...settings };
  return () => (process.env = saved);
}

async function serve(command: string, argumentsFor: (port: string) => string[], environment = {}) {
  const port = await freePort();
  const env = { ...process.env, ...environment };
  const child = spawn(command, argumentsFor(String(port)), { cwd: scratchFolder(), env, stdio: 'ignore' });
  const ended = once(child, 'exit');
  while (!(await isListening(port))) {
    if (child.exitCode !== null) throw new Error(`${argumentsFor('').join(' ')} did not start.`);
    await sleep(100);
  }
  return { port, stop: () => (child.kill('SIGKILL'), ended) };
}
