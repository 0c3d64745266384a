import { cpSync } from 'node:fs';

const PROTOCOL = 'lib/engine/spark/connect.proto';

export const inputs = [`src/${PROTOCOL}`];

export function run() {
  cpSync(`src/${PROTOCOL}`, `dist/${PROTOCOL}`);
}
