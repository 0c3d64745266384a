// What the explanations of single trips say, in tables and sentences.
import { table, type TextTable } from '../../charts/table.js';
import { count, decimal, listOf, money, moneyChange } from '../../core/format.js';
import { joinMarkdown, md, type Markdown } from '../../core/markdown.js';
import type { LimeComparison, Waterfall } from '../../models/explain/explanation.js';
import { inText } from './many-trips.js';

/** Below this local R², LIME's sum misses more of the model than it catches. */
const FAITHFUL_R2 = 0.5;

/** How many of the leading inputs the two methods are compared on. */
const COMPARED = 3;

function assumptions({ assumed }: Pick<Waterfall, 'assumed'>): Markdown | false {
  return assumed.length > 0 && md`Assumed for this trip: ${assumed.join('; ')}.`;
}

/** @deprecated */
export function waterfallNote(explanation: Waterfall): Markdown {
  const { base, prediction, steps } = explanation;
  const [first, ...others] = steps;
  const rest = others.reduce((sum, { contribution }) => sum + contribution, 0);
  return joinMarkdown([
    md`From an average of ${money(base)}, the ${inText(first.label)} moves the prediction by ${moneyChange(first.contribution)} and the other features together by ${moneyChange(rest)}, to ${money(prediction)}.`,
    assumptions(explanation),
  ]);
}

/** @deprecated */
export function limeTable({ inputs }: LimeComparison): TextTable {
  return table(inputs, {
    Input: (input) => input.label,
    'This trip': (input) => input.text,
    'LIME’s trait': (input) => input.condition,
    'LIME weight': (input) => moneyChange(input.weight),
    Spread: (input) => `±${money(input.spread)}`,
    'SHAP value': (input) => moneyChange(input.shapley),
  });
}

export function limeNote(comparison: LimeComparison): Markdown {
  const { samples, seeds, backgroundTrips, r2, localPrediction, prediction, inputs } = comparison;
  const spread = Math.max(...inputs.map((input) => input.spread));
  return joinMarkdown([
    md`Each of ${count(seeds)} seeds made ${count(samples)} copies, with values drawn from ${count(backgroundTrips)} training trips.`,
    md`LIME’s sum has a local R² of ${decimal(r2, 2)}, and gives ${money(localPrediction)} for this trip where the model gives ${money(prediction)}.`,
    md`The largest standard deviation of a weight over the seeds is ${money(spread)}.`,
    assumptions(comparison),
  ]);
}

export function limeAnswer({ label, prediction, r2, inputs }: LimeComparison): Markdown {
  const [byShap] = inputs;
  const byLime = inputs.reduce((best, input) => (Math.abs(input.weight) > Math.abs(best.weight) ? input : best));
  const leading = inputs.slice(0, COMPARED);
  const opposed = leading.filter(({ shapley, weight }) => shapley * weight < 0).map((input) => inText(input.label));
  const first =
    byShap === byLime
      ? md`SHAP and LIME both put the **${inText(byShap.label)}** first`
      : md`SHAP puts the **${inText(byShap.label)}** first and LIME the **${inText(byLime.label)}**`;
  const signs = opposed.length > 0 ? `; they differ on the direction of the ${listOf(opposed)}` : '';
  const caution = r2 < FAITHFUL_R2 ? ', so its weights are only a rough guide' : '';
  return md`For an expensive example trip with a predicted ${label} of ${money(prediction)}, ${first}${signs}. LIME’s simple sum imitates the model with a local R² of ${decimal(r2, 2)}${caution}.`;
}
