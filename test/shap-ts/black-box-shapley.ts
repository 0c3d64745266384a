import { rowOf, type Dataset } from '#lib/ml/dataset.js';

/** Shapley values from their definition: every subset of features, with the rest taken from every background row. */
export function exactShapley(predict: (row: number[]) => number, background: Dataset, row: number[]): number[] {
  const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
  const worth = Array.from({ length: 2 ** row.length }, (_, subset) => {
    let sum = 0;
    for (let other = 0; other < background.rows; other++) {
      sum += predict(Array.from(rowOf(background, other), (value, at) => (subset & (1 << at) ? row[at] : value)));
    }
    return sum / background.rows;
  });
  return row.map((_, feature) =>
    worth.reduce((sum, without, subset) => {
      if (subset & (1 << feature)) return sum;
      const size = subset.toString(2).replaceAll('0', '').length;
      const share = (factorial(size) * factorial(row.length - size - 1)) / factorial(row.length);
      return sum + share * (worth[subset | (1 << feature)] - without);
    }, 0),
  );
}
