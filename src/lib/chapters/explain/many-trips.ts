// What the Shapley values of many trips say, in sentences.
import { chosenEffect } from '../../charts/explain/dependence.js';
import { listOf, money, moneyChange, percent } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import type { ExplainedKind, ModelExplanation } from '../../models/explain/explanation.js';

/** A mean contribution under half a cent is written as $0.00. */
const NEGLIGIBLE = 0.005;

const IN_TEXT = { gbt: 'the boosted trees', forest: 'the forest', linear: 'the linear model' };

/** A label inside a sentence. */
export const inText = (label: string) => label[0].toLowerCase() + label.slice(1);

export function importanceNote({ models }: ModelExplanation): Markdown {
  const leaders = (kind: ExplainedKind) =>
    models[kind].importance
      .filter(({ meanAbs }) => meanAbs >= NEGLIGIBLE)
      .slice(0, 2)
      .map(({ label }) => `the ${inText(label)}`)
      .join(' and then ') || 'no feature';
  const kinds = Object.keys(IN_TEXT) as ExplainedKind[];
  const camps = [...new Set(kinds.map(leaders))].map((features) => {
    const agreed = kinds.filter((kind) => leaders(kind) === features).map((kind) => IN_TEXT[kind]);
    return md`In ${agreed.length === kinds.length ? 'all three models' : listOf(agreed)}, the lead goes to ${features}.`;
  });
  const idle = models.gbt.importance
    .filter(({ meanAbs }) => meanAbs < NEGLIGIBLE)
    .map(({ label }) => `the ${inText(label)}`);
  return joinMarkdown([
    ...camps,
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
