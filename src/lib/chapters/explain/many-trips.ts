// What the Shapley values of many trips say, in sentences.
import { chosenEffect } from '../../charts/explain/dependence.js';
import { listOf, money, moneyChange, percent } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import type { ExplainedKind, ModelExplanation } from '../../models/explain/explanation.js';
import { sumOf } from '../../trips/groups.js';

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

/** An explanation without the estimate that its models start from, which would dwarf what they learnt. */
export function beyondFirstEstimate(explanation: ModelExplanation): ModelExplanation {
  const rest = (kind: ExplainedKind) => {
    const { base, importance } = explanation.models[kind];
    return { base, importance: importance.filter(({ feature }) => feature !== explanation.offset) };
  };
  return { ...explanation, models: { gbt: rest('gbt'), forest: rest('forest'), linear: rest('linear') } };
}

/** What the boosted trees rely on. An estimate that they are handed is no finding, so then it is what they add to it. */
export function relianceAnswer(explanation: ModelExplanation): Markdown {
  const { label, models, offset } = explanation;
  const start = models.gbt.importance.find(({ feature }) => feature === offset);
  const learnt = models.gbt.importance.filter((effect) => effect !== start && effect.meanAbs >= NEGLIGIBLE);
  const named = listOf(learnt.slice(0, 3).map((effect) => `the ${inText(effect.label)} (${money(effect.meanAbs)})`));
  if (start) {
    const added = learnt.length > 0 ? `On average its largest corrections are for ${named}` : 'It adds next to nothing';
    return md`The boosted ${label} model is built to start from the ${inText(start.label)}. ${added}.`;
  }
  if (learnt.length === 0) return md`The boosted ${label} model predicts about the same for every trip.`;
  const share = learnt[0].meanAbs / sumOf(models.gbt.importance, ({ meanAbs }) => meanAbs);
  return md`Told nothing of the tariff, boosted trees move a trip's ${label} from the average mostly for ${named}. The ${inText(learnt[0].label)} does ${percent(share, 0)} of what all features do.`;
}
