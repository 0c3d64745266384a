// What a file's name says of whether it holds trips.

export const DATA_NAME = /(\.(parquet|parq|pq|csv)|^part-[\w-]+)(\.(gz|gzip|snappy))*$/i;

export const MAYBE_DATA_NAME = /\.(tsv|tab|psv|txt|gz|zip|bz2|xz|zst|xlsx?)$/i;

/** Hidden files, Spark's `_SUCCESS` and `_delta_log`, and Office's lock files. */
export const PASSED_OVER = /^([._]|~\$|node_modules$)/;
