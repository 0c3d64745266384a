/** The unit of a model's predictions, and the format of an axis that shows it. */
export function unitOf({ target }: { target: { name: string } }) {
  return target.name === 'duration'
    ? ({ name: 'minutes', format: 'decimal' } as const)
    : ({ name: 'dollars', format: 'money' } as const);
}
