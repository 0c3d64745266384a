import type { Team } from './team.js';

/** A record in a team's memory. Reading and writing its fields reads and writes that memory. */
export type Struct<Field extends string> = Record<Field, number> & { readonly pointer: number };

export interface StructType<Field extends string> {
  /** Allocates records side by side, as a kernel's array. Fields that aren't given are 0. */
  allocate(team: Team, records: readonly Partial<Record<Field, number>>[]): Struct<Field>[];
}

export type StructOf<Type> = Type extends StructType<infer Field> ? Struct<Field> : never;

/** Mirrors a kernel's `@unmanaged` class, which must declare the same `f64` fields and then the same 32-bit fields. */
export function defineStruct<Field extends string>(floats: Field[], words: Field[]): StructType<Field> {
  class View {
    constructor(
      readonly pointer: number,
      readonly floatFields: Float64Array,
      readonly wordFields: Uint32Array,
    ) {}
  }
  const expose = (fields: 'floatFields' | 'wordFields') => (name: Field, at: number) =>
    Object.defineProperty(View.prototype, name, {
      get(this: View) {
        return this[fields][at];
      },
      set(this: View, value: number) {
        this[fields][at] = value;
      },
    });
  floats.forEach(expose('floatFields'));
  words.forEach(expose('wordFields'));

  const bytes = 8 * floats.length + 4 * words.length;
  return {
    allocate(team, records) {
      const stride = Math.ceil(bytes / 8) * 8;
      const first = team.allocate(stride * records.length);
      return records.map((values, at) => {
        const pointer = first + at * stride;
        const floatFields = team.view(Float64Array, pointer, floats.length);
        const wordFields = team.view(Uint32Array, pointer + 8 * floats.length, words.length);
        return Object.assign(new View(pointer, floatFields, wordFields), values) as Struct<Field>;
      });
    },
  };
}
