import type { Markdown } from './markdown.js';

/** What a finding offers to the opening of the report's summary. */
export interface Offer {
  /** Plain text with the finding's number, in ten words or so: `44% of card riders tip exactly 20% of the bill`. */
  headline: string;
  /**
   * From 0 to 1, computed from the data: how large the effect is, and how sure. About 0.8 is for what a New Yorker would
   * repeat, 0.5 for what is worth knowing, and 0 for no clear difference, which never opens the summary.
   */
  interest: number;
  /** The label of the cell whose chart shows it, such as `fig-tip-shares`. One that was left out is passed over. */
  figure?: string;
}

export interface Finding extends Markdown {
  readonly offer: Offer;
}

/**
 * A conclusion about New York, rather than about a method, for `conclude`. The summary opens with the most interesting,
 * at most two from a chapter. There the text follows its headline, so it should stand alone, and add to it.
 */
export function finding({ text }: Markdown, offer: Offer): Finding {
  // Rounded, since the last digits of a sum would change a stored notebook at every run. NaN counts as 0.
  const interest = Number(Math.min(1, Math.max(0, offer.interest || 0)).toFixed(3));
  return { kind: 'markdown', text, offer: { ...offer, interest } };
}

export function offerOf(conclusion: Markdown | Finding): Offer | undefined {
  return 'offer' in conclusion ? conclusion.offer : undefined;
}
