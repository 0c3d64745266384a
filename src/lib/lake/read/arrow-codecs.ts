// What the Arrow library needs to read a user's file: codecs, and a check on its metadata.

import { AsyncLocalStorage } from 'node:async_hooks';
import { compressionRegistry, CompressionType } from 'apache-arrow';
import { ByteBuffer } from 'flatbuffers';
import { decompress } from 'fzstd';
import { decompressBlock } from 'lz4js';

// Arrow believes the length of any list in its metadata, so a damaged one would fill the heap.
ByteBuffer.prototype.__vector_len = function (this: ByteBuffer, offset: number) {
  const length = this.readInt32(offset + this.readInt32(offset));
  if (length > this.capacity()) throw new RangeError('a list is longer than what holds it');
  return length;
};

/** Arrow has one set of codecs for the whole process, and each file a limit of its own. */
const meters = new AsyncLocalStorage<(bytes: number) => void>();

/** Runs `read` with Arrow able to decompress. `meter` hears the size of each buffer before there is room made for it. */
export function withCodecs<Result>(meter: (bytes: number) => void, read: () => Promise<Result>): Promise<Result> {
  compressionRegistry.set(CompressionType.LZ4_FRAME, codec(fromLz4));
  compressionRegistry.set(
    CompressionType.ZSTD,
    codec((packed, into) => decompress(packed, into).length),
  );
  return meters.run(meter, read);
}

function codec(unpack: (packed: Buffer, into: Uint8Array) => number) {
  const decode = ({ buffer, byteOffset, length }: Uint8Array) => {
    // The eight bytes before a buffer give its size.
    const size = Number(new DataView(buffer).getBigInt64(byteOffset - 8, true));
    meters.getStore()?.(size);
    const unpacked = new Uint8Array(size);
    if (size === 0 || unpack(Buffer.from(buffer, byteOffset, length), unpacked) === size) return unpacked;
    throw new Error('a buffer is not of its stated size');
  };
  return { decode };
}

const LZ4_FLAGS = { contentSize: 8, blockChecksums: 16 };
const NOT_COMPRESSED = 2 ** 31;

/** The library's own reader of frames misplaces the checksums that Polars writes, and trusts a damaged length. */
function fromLz4(frame: Buffer, into: Uint8Array): number {
  const flags = frame[4];
  let [at, filled] = [flags & LZ4_FLAGS.contentSize ? 15 : 7, 0];
  for (let head = frame.readUInt32LE(at); head !== 0; head = frame.readUInt32LE(at)) {
    const block = frame.subarray(at + 4, at + 4 + (head % NOT_COMPRESSED));
    if (head >= NOT_COMPRESSED) into.set(block, filled);
    filled = head >= NOT_COMPRESSED ? filled + block.length : decompressBlock(block, into, 0, block.length, filled);
    at += block.length + (flags & LZ4_FLAGS.blockChecksums ? 8 : 4);
  }
  return filled;
}
