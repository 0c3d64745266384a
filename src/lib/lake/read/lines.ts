import { isUtf8 } from 'node:buffer';
import { decodeMixed } from '../../core/encoding.js';
import { LIMITS } from './limits.js';
import { lineTooLong } from './refusals.js';

const [LF, CR] = [10, 13];

export const NOT_UTF8 = "some text isn't UTF-8, and was read as Windows-1252; if names look wrong, save it as UTF-8.";

/**
 * A file's lines, a batch at a time, from UTF-8, UTF-16 or Windows-1252, with line ends of any kind.
 * @param onGuess Called when Windows-1252 is assumed.
 */
export async function* linesOf(
  path: string,
  blocks: AsyncIterable<Buffer>,
  onGuess?: () => void,
): AsyncGenerator<string[]> {
  const split = (block: Buffer) => {
    const isPlain = isUtf8(block);
    if (!isPlain) onGuess?.();
    const text = (isPlain ? block.toString() : decodeMixed(block)).replaceAll('\ufeff', '');
    const lines = text.includes('\r') ? text.split(/\r\n?|\n/) : text.split('\n');
    if (lines.some((line) => line.length > LIMITS.lineBytes)) throw lineTooLong(path);
    return lines;
  };
  let rest: Buffer = Buffer.alloc(0);
  for await (const block of withoutUtf16(blocks)) {
    const joined = Buffer.concat([rest, block]);
    // A last CR may be half of a CRLF, so it waits for the next block.
    const end = Math.max(joined.lastIndexOf(LF), joined.subarray(0, -1).lastIndexOf(CR)) + 1;
    rest = joined.subarray(end);
    if (rest.length > LIMITS.lineBytes) throw lineTooLong(path);
    yield split(joined.subarray(0, end)).slice(0, -1);
  }
  yield split(rest);
}

/**
 * UTF-16 is known by its byte-order mark, or by a zero beside each of its first letters.
 * @param start A file's first bytes, one character each.
 */
export function utf16Of(start: string): 'utf-16le' | 'utf-16be' | undefined {
  if (/^(\xff\xfe|[^\0]\0[^\0]\0)/.test(start)) return 'utf-16le';
  return /^(\xfe\xff|\0[^\0]\0[^\0])/.test(start) ? 'utf-16be' : undefined;
}

/** Recodes UTF-16 as UTF-8. */
export async function* withoutUtf16(blocks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let decoder: TextDecoder | null | undefined;
  for await (const block of blocks) {
    if (decoder === undefined) {
      const encoding = utf16Of(block.toString('latin1', 0, 4));
      decoder = encoding ? new TextDecoder(encoding) : null;
    }
    yield decoder ? Buffer.from(decoder.decode(block, { stream: true })) : block;
  }
}
