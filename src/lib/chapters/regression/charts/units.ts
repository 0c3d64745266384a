/** The unit of a model's predictions, and the format of an axis that shows it. */
export function unitOf({ target }: { target: { name: string } }) {
  return target.name === 'duration'
    ? ({ name: 'minutes', format: 'decimal' } as const)
    : ({ name: 'dollars', format: 'money' } as const);
}

/** A model from `fit` doesn't carry its stored form, and the chapter's is of the fare. */
export const FARE_MODEL = { target: { name: 'fare', label: 'fare' } };
