import { sqlNumber, type Dialect } from '../../engine/dialect.js';
import { distanceTerm } from './assign.js';
import { MEASURES, type Measure, type Persona, type PersonaModel } from './model.js';

/** A SQL expression for each measure to judge by. Leave `fare` out for a persona that a fare model may use. */
export type PersonaInputs = Partial<Record<Measure, string>>;

/** Portable SQL for what `assignPersonas` gives: the persona's number, or null if nothing is known of the trip. */
export function personaNumberSql(model: PersonaModel, inputs: PersonaInputs): string {
  const values = MEASURES.flatMap((measure) => {
    const input = inputs[measure];
    if (input === undefined) return [];
    const limited = `(CASE WHEN (${input}) <= ${sqlNumber(model.longestMinutes)} THEN ${input} END)`;
    return [{ measure, value: measure === 'duration' ? limited : `(${input})` }];
  });
  const noFarther = (persona: Persona, rival: Persona) => {
    const gaps = values.map(({ measure, value }) => {
      const [own, other] = [distanceTerm(model, persona, measure), distanceTerm(model, rival, measure)];
      return `coalesce(${sqlNumber(own.slope - other.slope)} * ${value} + ${sqlNumber(own.intercept - other.intercept)}, 0)`;
    });
    return `${gaps.join(' + ')} <= 0`;
  };
  // The first centroid that is no farther than any later one is the nearest.
  const cases = model.personas.slice(0, -1).map((persona, at) => {
    const tests = model.personas.slice(at + 1).map((rival) => noFarther(persona, rival));
    return `WHEN ${tests.join(' AND ')} THEN ${at}`;
  });
  const unknown = `coalesce(${values.map(({ value }) => value).join(', ')}) IS NULL`;
  return `(CASE WHEN ${unknown} THEN NULL ${cases.join(' ')} ELSE ${cases.length} END)`;
}

/** Portable SQL for the name of the persona whose number is the expression `number`. */
export function personaNameSql(
  model: { personas: readonly { name: string }[] },
  number: string,
  dialect: Dialect,
): string {
  return dialect.textAt(
    model.personas.map(({ name }) => name),
    number,
  );
}
