/** A chart, ready to draw. */
export interface Chart {
  readonly kind: 'chart';
  readonly title: string;
  /** What the chart shows, for a reader who can't see it. */
  readonly alt: string;
  /** A whole Vega-Lite specification, with its data. Its type stays vague, so that no cell loads Vega-Lite's. */
  readonly spec: object;
  /** The specification for a panel or a dashboard, if it differs: it has a legend, and no labels on its lines. */
  readonly part?: object;
  /** The line at its foot. Without one it credits the open trips when it is shown or saved; an empty one is none. */
  readonly source?: string;
}

/** The words of a chart. */
export interface ChartText {
  /** Says what the chart shows. */
  title: string;
  /** The sample, the method, or how to read it. Long text wraps. */
  subtitle?: string;
  alt: string;
  /** Where the numbers come from, if not from the open trips. */
  source?: string;
}
