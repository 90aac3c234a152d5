/** Figures, of which each counts only where those before it are equal. */
export type Score = readonly number[];

export function isBetter(score: Score, other: Score): boolean {
  const at = score.findIndex((figure, index) => figure !== other[index]);
  return at >= 0 && score[at] > other[at];
}
