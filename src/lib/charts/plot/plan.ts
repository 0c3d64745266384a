// Decides what to draw, and of which groups, from what the columns hold. It is the same for a table and for trips.
import { InputError, LacksData } from '../../core/errors.js';
import { binned, byPeriod, type Grouping } from './grouping.js';
import { type Channel, CHANNELS, isLog, type PlotOptions, rulesOf } from './options.js';
import type { Key, Variable } from './variable.js';

/** What is known of the data before it is gathered. */
export interface Profile {
  noun: 'row' | 'trip';
  variables: { x: Variable; y?: Variable; color?: Variable };
  /** All rows, and those that have every number and date asked for. */
  size: number;
  complete: number;
  /** The complete rows, or an even sample of `MOST_POINTS` or more of them, by column name. */
  sample: Map<string, Key[]>;
}

export const MOST_POINTS = 3000;

export interface Plan {
  drawing: 'line' | 'bar' | 'histogram' | 'points' | 'grid';
  /** As given, or with x and y changed over for bars that were asked for on their side. */
  options: PlotOptions;
  sideways: boolean;
  profile: Profile;
  groups: { x: Grouping; y?: Grouping; color?: Grouping };
  /** The column whose mean each group gives. Without one it gives its count. */
  value?: Variable;
}

/** Each value by itself if they are few, and else in about so many bins or periods. */
function grouped(variable: Variable, few: number, bins: number, log = false): Grouping {
  if (variable.type === 'category') return { variable };
  if (variable.type === 'date') return byPeriod(variable, Math.max(few, bins));
  return variable.distinct <= few ? { variable } : binned(variable, bins, log);
}

function measured(variable: Variable | undefined, channel: Channel): Variable | undefined {
  if (variable === undefined || variable.isYesNo || variable.type === 'number') return variable;
  throw new InputError(
    `${channel} must be a number or a yes or no, and ${variable.name} holds ${variable.type === 'date' ? 'dates' : 'names or codes'}.`,
    `Give another column, or leave ${channel} out to count.`,
  );
}

function check(options: PlotOptions, { variables, complete, noun }: Profile): void {
  const used = CHANNELS.flatMap((channel) => variables[channel] ?? []);
  if (complete === 0) {
    const names = used.map(({ name }) => name).join(' and ');
    throw new LacksData(`No ${noun} has a value of ${names}.`, 'Plot another column.');
  }
  for (const channel of CHANNELS) {
    const variable = variables[channel];
    if (
      variable &&
      isLog(options, channel) &&
      !((variable.type === 'number' || variable.isYesNo) && variable.leastPositive > 0)
    ) {
      throw new InputError(`A log scale needs numbers above zero, and ${variable.name} has none.`, 'Leave log out.');
    }
  }
}

function turned(options: PlotOptions, y: string): PlotOptions {
  const rule = rulesOf(options).map(({ x, y, label }) => ({ x: y, y: x, label }));
  const { x, xTitle, yTitle, log } = options;
  return { ...options, x: y, y: x, xTitle: yTitle, yTitle: xTitle, rule, log: Boolean(log) };
}

export function planOf(options: PlotOptions, profile: Profile, sideways = false): Plan {
  const { x, y, color } = profile.variables;
  const { mark } = options;
  if (mark === 'bar' && y?.type === 'category' && x.type === 'number' && !(y.isYesNo && profile.complete > 2)) {
    return planOf(turned(options, y.name), { ...profile, variables: { x: y, y: x, color } }, true);
  }
  check(options, profile);
  const plan = { options, profile, sideways };
  const [logX, logY] = [isLog(options, 'x'), isLog(options, 'y')];
  const series = color && grouped(color, 8, 4);
  const isTable = profile.noun === 'row';

  if (y && mark === 'point' && (profile.complete <= MOST_POINTS || color)) {
    return { ...plan, drawing: 'points', groups: { x: { variable: x }, y: { variable: y }, color: series } };
  }
  if (y && mark === 'point') {
    const isFine = x.type === 'number' && y.type === 'number' && !x.words && !y.words;
    const groups = isFine
      ? { x: binned(x, 60, logX), y: binned(y, 36, logY) }
      : { x: grouped(x, 62, 40, logX), y: grouped(y, 31, 20, logY) };
    return { ...plan, drawing: 'grid', groups };
  }
  if (y && mark === 'heatmap') {
    const across = grouped(x, isTable && x.period ? 400 : 62, 24, logX);
    return {
      ...plan,
      drawing: 'grid',
      groups: { x: across, y: grouped(y, 31, 16, logY) },
      value: measured(color, 'color'),
    };
  }
  if (mark === 'histogram' && x.type === 'number' && !(x.words && x.isWhole)) {
    const wanted = Math.min(40, Math.max(8, 2 * Math.sqrt(profile.complete)));
    return { ...plan, drawing: 'histogram', groups: { x: binned(x, wanted, logX), color: series } };
  }
  const value = measured(y, 'y');
  if (mark !== 'line')
    return { ...plan, drawing: 'bar', groups: { x: grouped(x, 62, 20, logX), color: series }, value };

  // A table with a row for each place on each line, or many for each, was made to be drawn as it is.
  const perPlace = profile.complete / x.distinct;
  const isReady = isTable && y && x.distinct <= 2000 && (perPlace === 1 || perPlace >= (color ? 1.5 : 10) || x.period);
  const across = isReady ? { variable: x } : grouped(x, x.type === 'date' ? 750 : 62, 40, logX);
  return { ...plan, drawing: 'line', groups: { x: across, color: series }, value };
}
