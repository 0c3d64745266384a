import { checkName, checkOptionNames } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';

const MARKS = ['line', 'bar', 'point', 'histogram', 'heatmap'] as const;

export type Mark = (typeof MARKS)[number];

export const CHANNELS = ['x', 'y', 'color'] as const;

export type Channel = (typeof CHANNELS)[number];

/** A labelled line across the plot, at a value of `x` or of `y`. */
export interface Rule {
  x?: number | string;
  y?: number | string;
  /** Default: the value. */
  label?: string;
}

export interface PlotOptions {
  mark: Mark;
  x: string;
  /** Lines and bars give its mean at each `x`; without it they count. */
  y?: string;
  /** The column that tells lines, bars or points apart. In a heatmap it is the value. */
  color?: string;
  /** Default: made of the columns' names, as are the axes' titles and the alt text. */
  title?: string;
  subtitle?: string;
  alt?: string;
  xTitle?: string;
  yTitle?: string;
  /** The line at the foot. Default: the source of the open trips. */
  source?: string;
  rule?: Rule | readonly Rule[];
  /** A logarithmic scale. `true` is for what is measured: `y`, a histogram's `x`, or a heatmap's colour. */
  log?: boolean | 'x' | 'y' | 'both';
  /** `false` keeps categories in the order of the rows. Default: the largest first. */
  sort?: boolean;
}

const TEXTS = ['x', 'y', 'color', 'title', 'subtitle', 'alt', 'xTitle', 'yTitle', 'source'] as const;

export const rulesOf = ({ rule }: PlotOptions): Rule[] => [rule ?? []].flat();

/** Refuses any of these options that is given and is no string. */
export function checkTexts<Options extends object>(
  what: string,
  options: Options,
  names: readonly (keyof Options & string)[],
): void {
  const wrong = names.find((name) => options[name] !== undefined && typeof options[name] !== 'string');
  if (wrong !== undefined) throw new InputError(`The option ${wrong} of ${what} must be text.`, 'Give one string.');
}

/** Checks all that needs no data. */
export function checkOptions(options: PlotOptions): void {
  checkOptionNames('plot', options, ['mark', ...TEXTS, 'rule', 'log', 'sort']);
  checkTexts('plot', options, TEXTS);
  const { mark, x, y, log = false } = options as Partial<PlotOptions>;
  if (mark === undefined) throw new InputError('plot needs a mark.', `Give one of ${MARKS.join(', ')}.`);
  checkName('mark', mark, MARKS);
  if (x === undefined) throw new InputError('plot needs x.', 'Give the name of a column.');
  if (y === undefined && (mark === 'point' || mark === 'heatmap')) {
    throw new InputError(`The mark ${mark} needs y.`, 'Give the name of a second column.');
  }
  if (y !== undefined && mark === 'histogram') {
    throw new InputError('A histogram counts, so it takes no y.', 'For the mean of y, use the mark bar or line.');
  }
  if (typeof log !== 'boolean') checkName('log scale', log, ['x', 'y', 'both']);
  for (const rule of rulesOf(options)) {
    checkOptionNames('A rule', rule, ['x', 'y', 'label']);
    checkTexts('a rule', rule, ['label']);
    if ((rule.x === undefined) === (rule.y === undefined)) {
      throw new InputError('A rule needs either x or y.', "Give it as { y: 20, label: 'Limit' }.");
    }
  }
}

export function isLog({ mark, log }: PlotOptions, channel: Channel): boolean {
  if (log === true) return channel === (mark === 'histogram' ? 'x' : mark === 'heatmap' ? 'color' : 'y');
  return log === channel || (log === 'both' && channel !== 'color');
}
