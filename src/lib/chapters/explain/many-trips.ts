// What the Shapley values of many trips say, in sentences.
import { chosenEffect } from '../../charts/explain/dependence.js';
import { listOf, money, moneyChange, percent } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import { EXPLAINED, type ExplainedKind, type ModelExplanation } from '../../models/explain/explanation.js';

/** A mean contribution under half a cent is written as $0.00. */
const NEGLIGIBLE = 0.005;

/** A label inside a sentence. */
export const inText = (label: string) => label[0].toLowerCase() + label.slice(1);

export function importanceNote({ models }: ModelExplanation): Markdown {
  const kinds = Object.keys(EXPLAINED) as ExplainedKind[];
  const placed = (place: number, word: string) => {
    const effects = kinds.map((kind) => models[kind].importance.at(place));
    const labels = effects.map((effect) => (effect && effect.meanAbs >= NEGLIGIBLE ? inText(effect.label) : undefined));
    if (new Set(labels).size === 1)
      return labels[0] !== undefined && md`All three models put the ${labels[0]} ${word}.`;
    const each = kinds.flatMap((kind, at) => {
      const model = kind === 'linear' ? 'linear model' : inText(EXPLAINED[kind]);
      return labels[at] === undefined ? [] : [`the ${labels[at]} in the ${model}`];
    });
    return md`In ${word} place is ${listOf(each)}.`;
  };
  const idle = models.gbt.importance.filter(({ meanAbs }) => meanAbs < NEGLIGIBLE).map(({ label }) => inText(label));
  return joinMarkdown([
    placed(0, 'first'),
    placed(1, 'second'),
    idle.length > 0 && md`The boosted trees make next to no use of ${listOf(idle, 'or')}.`,
  ]);
}

export function dependenceNote(explanation: ModelExplanation, feature?: string): Markdown {
  const { label, kind, dependence } = chosenEffect(explanation, feature);
  const ranked = dependence.toSorted((a, b) => a.contribution - b.contribution);
  const [least, most] = [ranked.at(0), ranked.at(-1)];
  if (!least || !most || most.contribution - least.contribution < NEGLIGIBLE) {
    return md`In the boosted trees, the mean contribution of the ${inText(label)} hardly changes with its value.`;
  }
  const at = (group: typeof least) =>
    `${moneyChange(group.contribution)} (${kind === 'numeric' ? 'around ' : ''}${group.text})`;
  return md`In the boosted trees, the mean contribution of the ${inText(label)} runs from ${at(least)} to ${at(most)}.`;
}

export function relianceAnswer({ label, models }: ModelExplanation): Markdown {
  const [first, ...others] = models.gbt.importance;
  if (first.meanAbs < NEGLIGIBLE) return md`The boosted ${label} model predicts about the same for every trip.`;
  const total = others.reduce((sum, { meanAbs }) => sum + meanAbs, first.meanAbs);
  const next = others.filter(({ meanAbs }) => meanAbs >= NEGLIGIBLE).slice(0, 2);
  const named = listOf(next.map((effect) => `the ${inText(effect.label)} (${money(effect.meanAbs)})`));
  return joinMarkdown([
    md`The boosted ${label} model relies most on the **${inText(first.label)}**, which moves a prediction by ${money(first.meanAbs)} on average: ${percent(first.meanAbs / total, 0)} of what all features do.`,
    next.length > 0 && md`Next ${next.length > 1 ? 'come' : 'comes'} ${named}.`,
  ]);
}
