import { DataType, TimeUnit, Vector, type Data } from 'apache-arrow';
import { joinCells } from './csv-cells.js';
import { inNewYork } from './parquet.js';
import { isOtherZone } from './time-zones.js';

/** How a column is copied as text, and read back. */
export interface Column {
  /** As DuckDB names it. */
  type: string;
  /** Gives the text of a value that isn't null. */
  texts: (vector: Vector) => (row: number) => string;
  /** The value, if the text is that of a count of some unit. */
  fromCount?: (cell: string) => string;
}

const TO_MICROSECONDS = { SECOND: '* 1000000', MILLISECOND: '* 1000', MICROSECOND: '', NANOSECOND: '// 1000' };

export function columnOf(type: DataType): Column {
  const stored = (vector: Vector) => {
    const values = (vector.data[0] as Data).values as ArrayLike<number | bigint>;
    return (row: number) => String(values[row]);
  };
  const by = (write: (value: unknown) => string) => (vector: Vector) => (row: number) => write(vector.get(row));
  if (DataType.isTimestamp(type) || DataType.isTime(type)) {
    const scale = TO_MICROSECONDS[TimeUnit[type.unit] as keyof typeof TimeUnit];
    const time = (cell: string) => `try(make_timestamp(${cell} ${scale}))`;
    if (DataType.isTime(type)) return { type: 'TIME', texts: stored, fromCount: (cell) => `${time(cell)}::TIME` };
    const fromCount = isOtherZone(type.timezone) ? (cell: string) => inNewYork(time(cell)) : time;
    return { type: 'TIMESTAMP', texts: stored, fromCount };
  }
  if (DataType.isDate(type)) {
    return { type: 'DATE', texts: by(String), fromCount: (cell) => `try(epoch_ms(${cell}))::DATE` };
  }
  if (DataType.isInt(type)) return { type: type.isSigned ? 'BIGINT' : 'UBIGINT', texts: stored };
  if (DataType.isDuration(type)) return { type: 'BIGINT', texts: stored };
  if (DataType.isFloat(type)) {
    return { type: type.ArrayType === Float64Array ? 'DOUBLE' : 'FLOAT', texts: by(String) };
  }
  if (DataType.isDecimal(type)) return { type: 'DOUBLE', texts: by((value) => `${String(value)}e${-type.scale}`) };
  if (DataType.isBool(type)) return { type: 'BOOLEAN', texts: by(String) };
  if (DataType.isNull(type)) return { type: 'INTEGER', texts: () => () => '' };
  if (DataType.isDictionary(type)) {
    const values = columnOf(type.dictionary as DataType);
    const texts = ({ data: [{ dictionary, values: keys }] }: Vector) => {
      // Deltas leave a dictionary in pieces.
      const words = (dictionary?.data ?? []).flatMap((data) => {
        const textAt = values.texts(new Vector([data]));
        return Array.from({ length: data.length }, (_, at) => (data.getValid(at) ? textAt(at) : ''));
      });
      return (row: number) => words[Number((keys as ArrayLike<number | bigint>)[row])];
    };
    return { ...values, texts };
  }
  const asText = (value: unknown) => (value instanceof Uint8Array ? Buffer.from(value).toString() : String(value));
  return { type: 'VARCHAR', texts: by((value) => joinCells([asText(value)], ',')) };
}
