// What the charts of explanations share: the unit of whatever is predicted, and the check of what they are given.
import { InputError } from '../../core/errors.js';
import { digitsFor } from '../../core/format.js';
import type { ExplainedKind, Predicted } from '../../models/explain/explanation.js';
import { describeColumn } from '../../trips/measures.js';
import { widestOf } from '../channels.js';
import { axisTitle, type NumberStyle, styleOf, withUnit, writeNumber } from '../numbers.js';
import { PAGE_WIDTH } from '../theme.js';

/** How to write a target's amounts, to digits that suit the largest of these changes in it. The default is the fare. */
export function unitOf({ column = 'fare', yesNo }: Partial<Predicted>, changes: readonly number[]) {
  const { format, unit } = yesNo ? { format: 'percent' as const, unit: '' } : describeColumn(column);
  const largest = Math.max(0, ...changes.map(Math.abs));
  const usual = styleOf(format, [largest]);
  // A change in a count has a fraction.
  const isWhole = usual.format === 'count' || usual.format === 'plain';
  const style: NumberStyle = isWhole ? { ...usual, format: 'decimal', digits: digitsFor(largest) } : usual;
  const isShare = style.format === 'percent';
  return {
    style,
    /** `12.5 minutes` */
    amount: (value: number) => withUnit(writeNumber(value, style), unit),
    /** `+1.25`, `−$0.35` or `+3.1 points` */
    change(value: number): string {
      const text = writeNumber(value, style).replace('%', ' points');
      return value > 0 && /[1-9]/.test(text) ? `+${text}` : text;
    },
    amountTitle: (label: string) => axisTitle({ label, unit }),
    changeTitle: (label: string) => axisTitle({ label, unit: isShare ? 'percentage points' : unit }),
  };
}

export const leadingKind = ({ kind = 'gbt' }: { label: string; kind?: ExplainedKind }) => kind;

/** `a fare`, `an airport fee` */
export const withArticle = (label: string) => `${/^(?!us|uni)[aeiou]/i.test(label) ? 'an' : 'a'} ${label}`;

/** The width that is left for a plot beside these labels, and the values written on its other side. */
export const widthBeside = (labels: readonly string[], values = 60) =>
  Math.max(260, PAGE_WIDTH - widestOf(labels) - values);

const GIVEN_BY = {
  models: 'an explanation of a model',
  steps: 'the SHAP values of one trip',
  inputs: 'LIME’s weights for one trip',
};

/** Refuses another kind of result than a chart draws, which it knows by one of its fields. */
export function checkExplanation(chart: string, given: unknown, field: keyof typeof GIVEN_BY): void {
  const has = (name: string) => typeof given === 'object' && given !== null && name in given;
  if (has(field) && has('label')) return;
  const remedy = has('then')
    ? 'Put `await` before the call that gives it.'
    : 'Give it the result of a model’s explain() or, for limeChart, lime().';
  throw new InputError(`${chart} draws ${GIVEN_BY[field]}.`, remedy);
}
