import type { Selection } from '../../lake/workspace.js';
import { EXPLAINED } from '../explain/explanation.js';
import type { Target } from '../targets.js';
import type { Evaluation, ModelScore } from './evaluation.js';
import { fitTarget } from './fit-target.js';

/** What a reader calls each of an evaluation's models. */
export const MODEL_LABELS: Record<string, string> = {
  baseline: 'The mean',
  tariff: 'Tariff formula',
  route: 'The route’s usual value',
  ...EXPLAINED,
};

export interface TrainingCost extends ModelScore {
  name: string;
  /** True for the model that validation chose. */
  chosen: boolean;
}

/** Each model's test error beside the time that its fit took. */
export function costsOf({ models, best }: Evaluation): TrainingCost[] {
  return Object.entries(models).map(([kind, score]) => ({ ...score, name: MODEL_LABELS[kind], chosen: kind === best }));
}

/** The same for a target, whose models are fitted only if no chapter or command has done so on these trips. */
export async function trainingCosts(selection: Selection, target: Target): Promise<TrainingCost[]> {
  const workspace = await selection.resolve();
  return costsOf((await fitTarget(workspace, target)).evaluation);
}
