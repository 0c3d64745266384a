/**
 * The one-to-one matching of least total cost, as the column of each row of a square matrix. It is the Hungarian method
 * (Kuhn, 1955): each row in turn is added by the cheapest path that ends in a free column.
 */
export function cheapestMatching(costs: readonly (readonly number[])[]): number[] {
  const size = costs.length;
  const columns = [...costs.keys()];
  const rowPrice = new Array<number>(size).fill(0);
  const columnPrice = new Array<number>(size + 1).fill(0);
  /** One more column than there are holds the row that is being added. */
  const rowOf = new Array<number>(size + 1).fill(-1);
  for (let added = 0; added < size; added++) {
    rowOf[size] = added;
    const slack = new Array<number>(size).fill(Infinity);
    const cameFrom = new Array<number>(size).fill(size);
    const reached = new Set<number>();
    let column = size;
    while (rowOf[column] >= 0) {
      reached.add(column);
      const row = rowOf[column];
      const open = columns.filter((other) => !reached.has(other));
      for (const other of open) {
        const cost = costs[row][other] - rowPrice[row] - columnPrice[other];
        if (cost < slack[other]) [slack[other], cameFrom[other]] = [cost, column];
      }
      column = open.reduce((best, other) => (slack[other] < slack[best] ? other : best));
      const step = slack[column];
      for (const other of open) slack[other] -= step;
      for (const other of reached) {
        rowPrice[rowOf[other]] += step;
        columnPrice[other] -= step;
      }
    }
    for (; column !== size; column = cameFrom[column]) rowOf[column] = rowOf[cameFrom[column]];
  }
  return columns.map((row) => rowOf.indexOf(row));
}
