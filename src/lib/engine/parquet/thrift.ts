// As much of Thrift's compact protocol as the footers and page headers that DuckDB writes need. Every value keeps its
// type, so fields that aren't understood are written back as they were.

const [TRUE, FALSE, BYTE, I16, I32, I64, BINARY, LIST, STRUCT] = [1, 2, 3, 4, 5, 6, 8, 9, 12];

/** A struct's values by the numbers of their fields. */
export type Fields = Partial<Record<number, Thrift>>;

export type Thrift =
  | { type: number; number: number }
  | { type: number; bytes: Buffer }
  | { type: number; itemType: number; items: Thrift[] }
  | { type: number; fields: Fields };

export const bool = (value: boolean): Thrift => ({ type: value ? TRUE : FALSE, number: 0 });
export const i32 = (number: number): Thrift => ({ type: I32, number });
export const i64 = (number: number): Thrift => ({ type: I64, number });
export const binary = (text: string): Thrift => ({ type: BINARY, bytes: Buffer.from(text) });
export const struct = (fields: Fields): Thrift => ({ type: STRUCT, fields });
export const list = (items: Thrift[]): Thrift => ({ type: LIST, itemType: items.at(0)?.type ?? STRUCT, items });

// A field that is absent reads as empty.
export const numberOf = (value?: Thrift) => (value && 'number' in value ? value.number : 0);
export const itemsOf = (value?: Thrift) => (value && 'items' in value ? value.items : []);
export const fieldsOf = (value?: Thrift): Fields => (value && 'fields' in value ? value.fields : {});

/** Seven bits to a byte, lowest first. Offsets pass 32 bits, so there are no shifts. */
export function varint(value: number): number[] {
  return value < 128 ? [value] : [128 + (value % 128), ...varint(Math.floor(value / 128))];
}

const zigzag = (value: number) => varint(value < 0 ? -2 * value - 1 : 2 * value);

export function encode(fields: Fields): Buffer {
  const bytes: number[] = [];
  const write = (value: Thrift) => {
    if ('fields' in value) {
      let last = 0;
      for (const [key, field] of Object.entries(value.fields)) {
        if (!field) continue;
        const id = Number(key);
        bytes.push(...(id - last < 16 ? [16 * (id - last) + field.type] : [field.type, ...zigzag(id)]));
        write(field);
        last = id;
      }
      bytes.push(0);
    } else if ('items' in value) {
      const { items, itemType } = value;
      bytes.push(16 * Math.min(15, items.length) + itemType, ...(items.length < 15 ? [] : varint(items.length)));
      items.forEach(write);
    } else if ('bytes' in value) {
      bytes.push(...varint(value.bytes.length));
      for (const byte of value.bytes) bytes.push(byte);
    } else if (value.type >= BYTE) {
      bytes.push(...(value.type === BYTE ? [value.number] : zigzag(value.number)));
    }
  };
  write(struct(fields));
  return Buffer.from(bytes);
}

export function decode(buffer: Buffer): Fields {
  let at = 0;
  const byte = () => buffer.readUInt8(at++);
  const unsigned = (): number => {
    const first = byte();
    return first < 128 ? first : first - 128 + 128 * unsigned();
  };
  const signed = () => {
    const value = unsigned();
    return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
  };
  const read = (type: number): Thrift => {
    if (type === TRUE || type === FALSE) return bool(type === TRUE);
    if (type === BYTE) return { type, number: byte() };
    if (type === I16 || type === I32 || type === I64) return { type, number: signed() };
    if (type === BINARY) {
      const length = unsigned();
      return { type, bytes: buffer.subarray(at, (at += length)) };
    }
    if (type === LIST) {
      const head = byte();
      const length = head >> 4 === 15 ? unsigned() : head >> 4;
      return { type, itemType: head & 15, items: Array.from({ length }, () => read(head & 15)) };
    }
    if (type !== STRUCT) throw new Error(`Thrift's type ${type} is not expected in a footer.`);
    const fields: Fields = {};
    for (let id = 0, head; (head = byte()) !== 0;) {
      id = head >> 4 === 0 ? signed() : id + (head >> 4);
      fields[id] = read(head & 15);
    }
    return struct(fields);
  };
  return fieldsOf(read(STRUCT));
}
