// The covering table of Bateni and Pedram: a row per path and a column per segment, as in the minimising of a Boolean
// function. A row that alone has some column is essential. The methods differ in how they choose among the others.
/** A row per path, which lists its segments: the columns. */
export interface Table {
  readonly rows: readonly ArrayLike<number>[];
  readonly columnCount: number;
  /** Per row. The longer row wins a tie. */
  readonly lengths: ArrayLike<number>;
}

/** Per column, how many of the rows hold it. */
export function columnCounts(
  { rows, columnCount }: Table,
  chosen: Iterable<number> = rows.keys(),
): Int32Array {
  const counts = new Int32Array(columnCount);
  for (const row of chosen) for (let at = 0; at < rows[row].length; at++) counts[rows[row][at]]++;
  return counts;
}

function countWhere(row: ArrayLike<number>, counts: Int32Array, value: number): number {
  let found = 0;
  for (let at = 0; at < row.length; at++) if (counts[row[at]] === value) found++;
  return found;
}

function tally(row: ArrayLike<number>, counts: Int32Array, change: number): void {
  for (let at = 0; at < row.length; at++) counts[row[at]] += change;
}

/** Takes the rows in order, and keeps each that sets a flag for the first time. */
export function flagCover({ rows, columnCount }: Table): number[] {
  const flags = new Int32Array(columnCount);
  return [...rows.keys()].filter((row) => {
    if (countWhere(rows[row], flags, 0) === 0) return false;
    tally(rows[row], flags, 1);
    return true;
  });
}

/** The rows that alone hold some column. */
export function essentialRows(table: Table): number[] {
  const holders = columnCounts(table);
  return [...table.rows.keys()].filter((row) => countWhere(table.rows[row], holders, 1) > 0);
}

/** The essential rows, then always the row with the most columns that are still open. */
export function greedyCover(table: Table): number[] {
  const { rows, lengths } = table;
  const chosen = essentialRows(table);
  const covered = columnCounts(table, chosen);
  // A row's gain only falls, so it waits in the bucket of its last known gain until that is the highest.
  const buckets: (number[] | undefined)[] = [];
  rows.forEach((columns, row) => (buckets[countWhere(columns, covered, 0)] ??= []).push(row));
  for (let gain = buckets.length - 1; gain > 0; gain--) {
    for (const row of buckets[gain]?.sort((a, b) => lengths[b] - lengths[a] || a - b) ?? []) {
      const now = countWhere(rows[row], covered, 0);
      if (now < gain) (buckets[now] ??= []).push(row);
      else {
        chosen.push(row);
        tally(rows[row], covered, 1);
      }
    }
  }
  return chosen;
}

/** Drops, shortest first, the rows whose columns the others all hold. */
export function withoutRedundantRows(table: Table, chosen: readonly number[]): number[] {
  const covered = columnCounts(table, chosen);
  return chosen
    .toSorted((a, b) => table.lengths[a] - table.lengths[b])
    .filter((row) => {
      if (countWhere(table.rows[row], covered, 1) > 0) return true;
      tally(table.rows[row], covered, -1);
      return false;
    });
}
