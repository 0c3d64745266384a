// A location is a path of this machine, or a URL such as `s3://bucket/trips`, whose characters are taken as they stand.

import { join, resolve } from 'node:path';
import { InputError } from './errors.js';

const URL_PARTS = /^([a-z][a-z\d+.-]+):\/\/([^/]*)\/*(.*)$/is;

export function isUrl(location: string): boolean {
  return URL_PARTS.test(location);
}

/** The parts of `scheme://host/key`. */
export function urlParts(url: string): { scheme: string; host: string; key: string } {
  const [, scheme, host, key] = URL_PARTS.exec(url) ?? ['', '', '', ''];
  return { scheme: scheme.toLowerCase(), host, key };
}

/** The URL of another key on the same host. */
export function withKey(url: string, key: string): string {
  const { scheme, host } = urlParts(url);
  return `${scheme}://${host}/${key}`;
}

/** An absolute path, or a URL without a last slash. One that holds a secret is refused, since locations are stored. */
export function absolute(location: string): string {
  if (!isUrl(location)) return resolve(location);
  const { scheme, host, key } = urlParts(location);
  if (/^[^:]*:(?!\d+$)/.test(host) || /\?.*=/.test(location)) {
    throw new InputError(
      `A ${scheme}:// URL holds a password or a signature, which would be stored with the workspace.`,
      'Leave it out, and give it in the cloud’s usual environment variables.',
    );
  }
  return withKey(location, key).replace(/(?<!\/)\/+$/, '');
}

export function inside(folder: string, name: string): string {
  return isUrl(folder) ? `${folder}/${name}` : join(folder, name);
}
