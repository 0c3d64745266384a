import type { Layers } from '../../../charts/panels.js';
import { COLORS } from '../../../charts/theme.js';

/** Pixels from one marker's label to the next. */
export const LINE_HEIGHT = 16;

interface MarkerOptions {
  /** Where the axis ends. The label stands on the side with more room. */
  end: number;
  /** The label's line of text, from the top. */
  line?: number;
  color?: string;
  toLeft?: boolean;
}

/** True where a marker's label has no room on its right. */
export const labelsToLeft = (x: number, end: number) => x > end * 0.62;

/** The layers of a labelled upright line. */
export function marker(
  label: string,
  x: number,
  { end, line = 0, color = COLORS.ink, toLeft = labelsToLeft(x, end) }: MarkerOptions,
): Layers['layer'] {
  const data = { values: [{ x, label }] };
  const position = { x: { field: 'x', type: 'quantitative' as const } };
  const side = toLeft ? { align: 'right' as const, dx: -5 } : { align: 'left' as const, dx: 5 };
  const y = 2 + line * LINE_HEIGHT;
  return [
    { data, mark: { type: 'rule', color, strokeDash: [4, 3], y, y2: 'height' }, encoding: position },
    {
      data,
      mark: { type: 'text', color, y, baseline: 'top', ...side },
      encoding: { ...position, text: { field: 'label' } },
    },
  ];
}
