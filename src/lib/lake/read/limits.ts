/** Limits on a source file, far above any real one. Past them a file is refused before it can fill memory or disk. */
export const LIMITS = {
  lineBytes: 1_000_000,
  columns: 1_000,
  archiveFiles: 1_000,
  /** A Parquet file's description of itself. That of a month of 20 million trips is under 1 MB. */
  footerBytes: 64_000_000,
  /** A file may unpack to this many times its size, where real ones reach about ten… */
  growth: 100,
  /** …or to this size, if that is more. */
  unpackedBytes: 100_000_000,
};

/** The most that a file of this size may unpack to. */
export function mostUnpacked(bytes: number): number {
  return Math.max(LIMITS.unpackedBytes, LIMITS.growth * bytes);
}
