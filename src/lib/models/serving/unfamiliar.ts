import { figure, listOf } from '../../core/format.js';
import { nearest } from '../../core/nearest.js';
import type { Row } from '../../engine/engine.js';
import type { TripColumns } from '../features/trip-columns.js';
import { readsOf, type TripModel } from '../trip-model.js';

/** A sentence for each column of one's own in which some trips have a value that the model has never met. */
export function unfamiliarValues(model: TripModel, own: TripColumns['own'], given: readonly Partial<Row>[]): string[] {
  return readsOf(model).own.flatMap(({ name, levels, range }) => {
    if (range) {
      const [least, most] = range.map(Math.fround);
      const beyond = own.get(name)?.find((value) => value < least || value > most);
      return beyond === undefined
        ? []
        : `${name} ${figure(beyond)} is unlike the training trips, which had ${figure(least)} to ${figure(most)}.`;
    }
    const values = new Set(given.flatMap((row) => row[name] ?? []).map(String));
    const unknown = levels ? [...values].filter((value) => !levels.includes(value)).slice(0, 3) : [];
    if (unknown.length === 0) return [];
    const near = nearest(unknown[0], levels ?? []);
    const quoted = listOf(
      unknown.map((value) => `"${value}"`),
      'or',
    );
    return `The model knows no ${name} ${quoted}, and takes it as missing.${near ? ` Did you mean "${near}"?` : ''}`;
  });
}
