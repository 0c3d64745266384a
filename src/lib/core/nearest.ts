const plain = (text: string) => text.toLowerCase().replace(/[\s_-]+/g, '');

/** The candidate that `word` is most likely a slip for or a part of, if any is near enough to suggest. */
export function nearest(word: string, candidates: readonly string[]): string | undefined {
  const wanted = plain(word);
  const scored = candidates.map((candidate) => {
    const other = plain(candidate);
    const [short, long] = [wanted, other].sort((a, b) => a.length - b.length);
    // A first letter is seldom the slip, so one that agrees counts double.
    const slips = editDistance(wanted, other) / Math.max(1, long.length + Number(wanted[0] === other[0]));
    const isPart = short.length >= 3 && long.includes(short);
    return { candidate, score: isPart ? Math.min(slips, 0.3 + slips / 10) : slips };
  });
  return scored.filter(({ score }) => score <= 0.4).sort((a, b) => a.score - b.score)[0]?.candidate;
}

/** The fewest insertions, deletions, substitutions and swaps of neighbours that turn one text into another. */
export function editDistance(a: string, b: string): number {
  const costs = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      costs[i][j] = Math.min(
        costs[i - 1][j] + 1,
        costs[i][j - 1] + 1,
        costs[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]),
        isSwap ? costs[i - 2][j - 2] + 1 : Infinity,
      );
    }
  }
  return costs[a.length][b.length];
}
