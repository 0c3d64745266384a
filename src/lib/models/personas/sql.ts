import { sqlNumber, type Dialect } from '../../engine/dialect.js';
import { distanceTerm } from './assign.js';
import { MEASURES, type Measure, type PersonaModel } from './model.js';

/** A SQL expression for each measure to judge by. Leave `fare` out for a persona that a fare model may use. */
export type PersonaInputs = Partial<Record<Measure, string>>;

/** Portable SQL for what `assignPersonas` gives: the persona's number, or null if nothing is known of the trip. */
export function personaNumberSql(model: PersonaModel, inputs: PersonaInputs): string {
  const known = MEASURES.flatMap((measure) => {
    const input = inputs[measure];
    if (input === undefined) return [];
    // Rounded to float32, as the columns that models read are.
    const value = `CAST(CAST(${input} AS FLOAT) AS DOUBLE)`;
    const limited = `CASE WHEN ${value} <= ${sqlNumber(model.longestMinutes)} THEN ${value} END`;
    return [{ measure, value: measure === 'duration' ? limited : value }];
  });
  const scores = model.personas.map((persona) => {
    const terms = known.map(({ measure, value }) => {
      const { slope, intercept } = distanceTerm(model, persona, measure);
      return `coalesce(${sqlNumber(slope)} * ${value} + ${sqlNumber(intercept)}, 0)`;
    });
    return `(${terms.join(' + ')})`;
  });
  const unknown = known.map(({ value }) => `${value} IS NULL`).join(' AND ');
  // The first centroid that is no farther than any later one is the nearest.
  const cases = scores.slice(0, -1).map((score, at) => {
    const nearest = scores.slice(at + 1).map((later) => `${score} <= ${later}`);
    return `WHEN ${nearest.join(' AND ')} THEN ${at}`;
  });
  return `(CASE WHEN ${unknown} THEN NULL ${cases.join(' ')} ELSE ${scores.length - 1} END)`;
}

/** Portable SQL for the name of the persona whose number is the expression `number`. */
export function personaNameSql(model: PersonaModel, number: string, dialect: Dialect): string {
  const cases = model.personas.map(({ name }, at) => `WHEN ${at} THEN ${dialect.text(name)}`);
  return `(CASE ${number} ${cases.join(' ')} END)`;
}
