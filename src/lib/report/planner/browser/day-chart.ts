// A bar for each hour of the day. It is laid out by CSS, so its text keeps its size at any width.
import { element } from '../../browser/elements.js';
import { clockText } from './words.js';

export interface DayChart {
  /** For each hour, the lower part of its bar, and the whole. */
  bars: [part: number, whole: number][];
  /** What the lower and the upper part are. */
  keys: [string, string];
  /** For the hours of the least and of the most: "Cheapest". */
  extremes: [string, string];
  /** The title if every hour is alike. */
  same: (amount: string) => string;
  write: (amount: number) => string;
  chosen: number;
  choose: (hour: number) => void;
}

const LABELLED_HOURS = [0, 6, 12, 18];

export function dayChart({ bars, keys, extremes, same, write, chosen, choose }: DayChart): HTMLElement[] {
  const wholes = bars.map(([, whole]) => whole);
  const [least, most] = [Math.min(...wholes), Math.max(...wholes)];
  const at = (amount: number) => `at ${clockText(wholes.indexOf(amount))} (${write(amount)})`;
  const title =
    write(least) === write(most) ? same(write(most)) : `${extremes[0]} ${at(least)}, ${extremes[1]} ${at(most)}`;

  const columns = bars.map(([part, whole], hour) => {
    const bar = element('div', 'bar', hour === chosen ? element('b', '', write(whole)) : '');
    bar.style.height = `${(100 * whole) / most}%`;
    bar.style.setProperty('--part', `${(100 * part) / whole}%`);
    const label = LABELLED_HOURS.includes(hour) ? element('small', '', clockText(hour)) : '';
    const column = element('div', hour === chosen ? 'chosen' : '', bar, label);
    column.title = `${clockText(hour)}: ${write(whole)}`;
    column.addEventListener('click', () => {
      choose(hour);
    });
    return column;
  });
  const plot = element('div', 'hours', ...columns);
  plot.setAttribute('role', 'img');
  plot.setAttribute('aria-label', columns.map((column) => column.title).join(', '));
  const legend = element('p', 'keys', ...keys.map((key) => element('span', '', key)));
  return [
    element('h2', '', title),
    legend,
    plot,
    element('p', 'hint', 'By the hour of leaving. Tap a bar to leave then.'),
  ];
}
