import { writeFileWhole } from '../core/files.js';
import { withKey } from '../core/location.js';
import { SparkError } from '../engine/spark/spark-error.js';
import { filesOf, hadoopPath } from '../engine/spark/spark-dialect.js';
import type { SparkEngine } from '../engine/spark/spark.js';
import type { Storage, StoredObject } from './storage.js';

/** Whatever file systems a Spark cluster has, reached through the cluster alone, so this process needs no keys. */
export class SparkStorage implements Storage {
  constructor(private readonly spark: SparkEngine) {}

  /** Spark passes over empty files, and names that begin with `.` or `_`. */
  async list(url: string): Promise<StoredObject[]> {
    // SQL can list files too, but it hides why a listing failed.
    const files = { format: 'binaryFile', options: { recursiveFileLookup: 'true' }, paths: [hadoopPath(url)] };
    const columns = ['path', 'length AS bytes', 'unix_seconds(modificationTime) AS modified'].map((text) => ({
      sql: { text },
    }));
    const found = await this.spark
      .rows<{ path: string; bytes: number; modified: number }>({ project: { input: { read: { files } }, columns } })
      .catch((error: unknown) => {
        if (error instanceof SparkError && error.condition === 'PATH_NOT_FOUND') return [];
        throw error;
      });
    found.sort((a, b) => (a.path < b.path ? -1 : 1));
    return found.map(({ path, bytes, modified }) => ({
      url: withKey(url, path.replace(/^[^:]+:(\/\/[^/]*)?\//, '')),
      bytes,
      modified,
    }));
  }

  /** For files of some megabytes: it comes as one cell. */
  async download(url: string, path: string): Promise<void> {
    await writeFileWhole(path, await this.read(url));
  }

  async read(url: string): Promise<Buffer> {
    const [{ content }] = await this.spark.query<{ content: string }>(
      `SELECT base64(content) AS content FROM ${filesOf('binaryFile', url)}`,
    );
    return Buffer.from(content, 'base64');
  }

  /** Makes `url` a folder that holds one file, with this line. */
  async writeLine(url: string, line: string): Promise<void> {
    await this.spark.write(`SELECT ${this.spark.dialect.text(line)} AS value`, { format: 'text', path: url });
  }

  /** Spark can't remove a path, but it can write no rows over it, which leaves an empty folder. */
  async remove(url: string): Promise<void> {
    await this.spark.write("SELECT '' AS value, 0 AS part LIMIT 0", {
      format: 'text',
      path: url,
      partitionBy: ['part'],
    });
  }
}
