/** The cells of a record, or nothing if a quote is left open. A quote inside an unquoted cell is an ordinary character. */
export function splitCells(record: string, delimiter: string): string[] | undefined {
  const cells: string[] = [];
  for (let at = 0; ;) {
    let opening = at;
    while (record[opening] === ' ') opening++;
    let quoted = '';
    if (record[opening] === '"') {
      let closing = record.indexOf('"', opening + 1);
      while (closing >= 0 && record[closing + 1] === '"') closing = record.indexOf('"', closing + 2);
      if (closing < 0) return undefined;
      quoted = record.slice(opening + 1, closing).replaceAll('""', '"');
      at = closing + 1;
    }
    const end = record.indexOf(delimiter, at);
    cells.push(quoted + record.slice(at, end < 0 ? undefined : end));
    if (end < 0) return cells;
    at = end + 1;
  }
}

/** The number of cells that a line has if none is quoted. */
export function countCells(line: string, delimiter: string): number {
  const code = delimiter.charCodeAt(0);
  let cells = 1;
  for (let at = 0; at < line.length; at++) if (line.charCodeAt(at) === code) cells++;
  return cells;
}

export function joinCells(cells: readonly string[], delimiter: string): string {
  const needsQuotes = (cell: string) => cell.includes(delimiter) || /["\n\r]/.test(cell);
  return cells.map((cell) => (needsQuotes(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(delimiter);
}
