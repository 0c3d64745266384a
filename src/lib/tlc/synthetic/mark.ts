/** The key in a Parquet file's metadata that marks its trips as made up. */
export const SYNTHETIC_KEY = 'taxilab.synthetic';
