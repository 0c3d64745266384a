// What every page must say about the trips: that they are made up, or only a selection.
import { type Html, html, trusted } from '../core/html.js';
import type { Overview } from './overview.js';

export type TripsKind = Pick<Overview, 'synthetic' | 'selection'>;

interface Notice {
  /** Plain text, as is `text`. */
  label: string;
  text: string;
  /** For a screen only. */
  advice?: Html;
}

const SYNTHETIC: Notice = {
  label: 'Synthetic data.',
  text: 'Trips here were made up by taxilab, so these results say nothing about New York.',
  advice: html`For real ones, run <code>taxilab download green 2023 --save trips</code>, then <code>taxilab report --data trips</code>.`,
};

export function noticesOf({ synthetic, selection }: TripsKind): Notice[] {
  const selected = selection === undefined ? [] : [{ label: 'Selection:', text: `only trips ${selection}.` }];
  return synthetic ? [SYNTHETIC, ...selected] : selected;
}

export function noticesHtml(trips: TripsKind): Html[] {
  return noticesOf(trips).map(
    ({ label, text, advice }) => html`<p class="notice" role="note"><b>${label}</b> ${text} ${advice}</p>`,
  );
}

/** The notices as plain text, for the foot of a printed page. */
export function footnoteOf(trips: TripsKind): string {
  return noticesOf(trips)
    .map(({ label, text }) => `${label} ${text}`)
    .join(' ');
}

/** Has a browser repeat them on each sheet of paper. Escaped, nothing in them can end the string or the element. */
export function printedFoot(trips: TripsKind): Html | false {
  const escaped = footnoteOf(trips).replace(/[^\w ,.]/gu, (mark) => `\\${(mark.codePointAt(0) ?? 0).toString(16)} `);
  return escaped !== '' && trusted(`<style>@page { @bottom-left { content: "${escaped}"; font-size: 8pt; } }</style>`);
}
