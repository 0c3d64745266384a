/** Widths in the charts' font, as shares of its size, rounded up. Any other character counts as a lower-case one. */
const WIDTHS: readonly [RegExp, number][] = [
  [/[ijl']/, 0.23],
  [/[ ftI.,:;!/|]/, 0.28],
  [/[r()-]/, 0.34],
  [/[mMW%@—]/, 0.92],
  [/[A-Zw&]/, 0.72],
  [/[\u2000-\uffff]/, 1],
];

/** About how many pixels wide a line of a chart's text is. */
export function textWidth(style: { fontSize?: number; fontWeight?: unknown }, text?: string | number | null): number {
  let width = 0;
  for (const character of String(text ?? '')) width += WIDTHS.find(([kind]) => kind.test(character))?.[1] ?? 0.56;
  return Math.ceil(width * (style.fontSize ?? 11) * (style.fontWeight === 'bold' ? 1.1 : 1.02));
}

/** Breaks text into lines of at most so many pixels. */
export function wrap(text: string, style: Parameters<typeof textWidth>[0], width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/)) {
    const last = lines.length - 1;
    if (last >= 0 && textWidth(style, `${lines[last]} ${word}`) <= width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}
