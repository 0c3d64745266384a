export interface StoredObject {
  url: string;
  bytes: number;
  /** When it was last written, in whole seconds since 1970, which a cluster and a cloud's client tell alike. */
  modified: number;
  /** Of its bytes, where the service keeps one. */
  digest?: string;
}

/** Files that are named by URL: in buckets that this process reaches, or wherever a Spark cluster does. */
export interface Storage {
  /** The object at a URL, or else all those below it. Nothing if there are none. */
  list(url: string): Promise<StoredObject[]>;
  /** Writes a whole local file, or nothing. */
  download(url: string, path: string): Promise<void>;
  remove(url: string): Promise<void>;
}
