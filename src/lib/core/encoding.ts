import { isUtf8 } from 'node:buffer';

const WINDOWS = new TextDecoder('windows-1252');

/** Reads as UTF-8 each run of bytes that can be, and the others as Windows-1252. That is a guess, which callers report. */
export function decodeMixed(bytes: Buffer): string {
  return bytes.toString('latin1').replace(/[\x80-\xff]+/g, (run) => {
    const raw = Buffer.from(run, 'latin1');
    // Without `stream`, some releases of Node decode this code page as Latin-1.
    return isUtf8(raw) ? raw.toString() : WINDOWS.decode(raw, { stream: true });
  });
}
