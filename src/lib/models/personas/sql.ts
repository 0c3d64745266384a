import { sqlNumber, type Dialect } from '../../engine/dialect.js';
import { distanceTerm } from './assign.js';
import { MEASURES, type Measure, type Persona, type PersonaModel } from './model.js';

/** A SQL expression for each measure to judge by. Leave `fare` out for a persona that a fare model may use. */
export type PersonaInputs = Partial<Record<Measure, string>>;

/** Portable SQL for what `assignPersonas` gives: the persona's number, or null if nothing is known of the trip. */
export function personaNumberSql(model: PersonaModel, inputs: PersonaInputs): string {
  const given = MEASURES.flatMap((measure) => {
    const input = inputs[measure];
    if (input === undefined) return [];
    const isKnown =
      measure === 'duration' ? `(${input}) <= ${sqlNumber(model.longestMinutes)}` : `(${input}) IS NOT NULL`;
    return [{ measure, value: `(${input})`, isKnown }];
  });
  const gapsOf = (persona: Persona, rival: Persona) =>
    given.map(({ measure, value, isKnown }) => {
      const [own, other] = [distanceTerm(model, persona, measure), distanceTerm(model, rival, measure)];
      return {
        isKnown,
        term: `${sqlNumber(own.slope - other.slope)} * ${value}`,
        intercept: own.intercept - other.intercept,
      };
    });
  // The first centroid that is no farther than any later one is the nearest.
  const nearest = (noFarther: (gaps: ReturnType<typeof gapsOf>) => string) => {
    const cases = model.personas.slice(0, -1).map((persona, at) => {
      const tests = model.personas.slice(at + 1).map((rival) => noFarther(gapsOf(persona, rival)));
      return `WHEN ${tests.join(' AND ')} THEN ${at}`;
    });
    return cases.length === 0 ? '0' : `CASE ${cases.join(' ')} ELSE ${cases.length} END`;
  };
  // Nearly every trip has all the measures, and is spared a test of each in every comparison.
  const byAll = nearest((gaps) => {
    const intercept = gaps.reduce((sum, gap) => sum + gap.intercept, 0);
    return `${gaps.map(({ term }) => term).join(' + ')} <= ${sqlNumber(-intercept)}`;
  });
  const bySome = nearest((gaps) => {
    const terms = gaps.map(
      ({ isKnown, term, intercept }) => `CASE WHEN ${isKnown} THEN ${term} + ${sqlNumber(intercept)} ELSE 0 END`,
    );
    return `${terms.join(' + ')} <= 0`;
  });
  const known = given.map(({ isKnown }) => isKnown);
  return `(CASE WHEN ${known.join(' AND ')} THEN ${byAll} WHEN ${known.join(' OR ')} THEN ${bySome} END)`;
}

/** Portable SQL for the name of the persona whose number is the expression `number`. */
export function personaNameSql(
  model: { personas: readonly { name: string }[] },
  number: string,
  dialect: Dialect,
): string {
  return dialect.pick(
    model.personas.map(({ name }) => dialect.text(name)),
    number,
  );
}
