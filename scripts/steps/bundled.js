// The source imports these packages as `#bundled/NAME`. Installed whole, they would take 60 MB.
import { rmSync } from 'node:fs';
import { bundle } from '../bundle.js';

const TARGET = 'dist/bundled/packages';
const PACKAGES = [
  '@aws-sdk/client-s3',
  '@aws-sdk/credential-provider-http',
  '@aws-sdk/credential-provider-ini',
  '@aws-sdk/credential-provider-web-identity',
  '@aws-sdk/lib-storage',
  '@azure/storage-blob',
];

const REQUIRE = "import { createRequire as requireAt } from 'node:module'; const require = requireAt(import.meta.url);";

export const inputs = ['scripts/bundle.js'];

export async function run() {
  rmSync(TARGET, { recursive: true, force: true });
  await bundle(`${TARGET}/licences.txt`, {
    entryPoints: Object.fromEntries(PACKAGES.map((name) => [name, name])),
    outdir: TARGET,
    format: 'esm',
    splitting: true,
    mainFields: ['module', 'main'],
    banner: { js: REQUIRE },
  });
}
