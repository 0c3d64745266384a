/** Congestion pricing: a fee on each trip that starts, ends or passes in Manhattan south of 60th Street. */
export const CONGESTION_PRICING = {
  /** The first day in force. */
  from: '2025-01-05',
  /** Dollars a trip. */
  taxiFee: 0.75,
  forHireFee: 1.5,
} as const;

/** The 38 taxi zones that the MTA lists as the priced area. */
export const CONGESTION_ZONES: ReadonlySet<number> = new Set([
  4, 12, 13, 45, 48, 50, 68, 79, 87, 88, 90, 100, 107, 113, 114, 125, 137, 144, 148, 158, 161, 162, 163, 164, 170, 186,
  209, 211, 224, 229, 230, 231, 232, 233, 234, 246, 249, 261,
]);
