// Under the first five vectors every net carries one of the sequences q = 01100, r = 01010 and s = 00110.
// Any two add up to the third, so they are numbered 1, 2 and 3, and XOR on labels is XOR on sequences.
// Label 0 is the constant sequence, which tests nothing: no gate may add two equal labels.
import { seededRandom } from "@atspeed/circuit";
import type { MultiplierBudgets } from "./budgets.js";
import type { Reduction } from "./sharing.js";

const LABELS = [1, 2, 3];
/** For d. With r before s, the paper's rule leaves a control of GF(8) without any gate. */
const PREFERRED = [1, 3, 2];

export function nextLabel(label: number): number {
  return (label % 3) + 1;
}

/** q, r, s, q, … from the highest e down. */
export function cyclicLabels(eCount: number): number[] {
  return Array.from({ length: eCount }, (_, j) => LABELS[(eCount - 1 - j) % 3]);
}

/** Labels for the e under which few shared sums, if any, are constant. A min-conflicts search from the cyclic ones. */
export function labelsForSharing({ sums }: Reduction, eCount: number, budgets: MultiplierBudgets): number[] {
  const labels = cyclicLabels(eCount);
  const supports = labels.map((_, j) => [j]);
  const sumsWith = labels.map((): number[][] => []);
  for (const [a, b] of sums) {
    const support = [...supports[a], ...supports[b]];
    supports.push(support);
    for (const j of support) sumsWith[j].push(support);
  }
  const isConstant = (support: number[]): boolean => support.reduce((sum, j) => sum ^ labels[j], 0) === 0;
  const constant = new Set(supports.filter(isConstant));
  const relabel = (j: number, label: number): number => {
    labels[j] = label;
    for (const support of sumsWith[j]) {
      if (isConstant(support)) constant.add(support);
      else constant.delete(support);
    }
    return constant.size;
  };

  const random = seededRandom(1);
  let best = { labels: [...labels], conflicts: constant.size };
  for (let repairs = budgets.repairsPerTerm * eCount; repairs > 0 && constant.size > 0; repairs--) {
    const support = [...constant][random.below(constant.size)];
    const moves = support.flatMap((j) => {
      const old = labels[j];
      const tried = LABELS.filter((label) => label !== old).map((label) => ({
        j,
        label,
        left: relabel(j, label),
      }));
      relabel(j, old);
      return tried;
    });
    const fewest = Math.min(...moves.map(({ left }) => left));
    const choices =
      random.below(budgets.randomRepairOneIn) === 0 ? moves : moves.filter(({ left }) => left === fewest);
    const { j, label } = choices[random.below(choices.length)];
    if (relabel(j, label) < best.conflicts) best = { labels: [...labels], conflicts: constant.size };
  }
  return best.labels;
}

/**
 * Chooses the label of each d so that its output's tree exists, and so that the stem of every control is seen.
 *
 * With a and b all ones, a wrong control flips the outputs that an odd number of its AND gates reach. The three
 * parities of an output follow from its label and from its value when all controls are 1: if that is 1, only the
 * label's own control is odd, and otherwise the other two are.
 */
export class OutputLabeller {
  readonly #unseen: Set<number>;

  constructor(watchStems: boolean) {
    this.#unseen = new Set(watchStems ? LABELS : []);
  }

  choose(terms: readonly number[], valueUnderOnes: number): number {
    const sum = terms.reduce((total, label) => total ^ label, 0);
    const revealed = (d: number): number[] =>
      [...this.#unseen].filter((control) => (control === (sum ^ d)) === (valueUnderOnes === 1));
    const valid = PREFERRED.filter(
      (d) => d !== sum && (terms.length === 0 || terms.some((label) => label !== d)),
    );
    const chosen = valid.reduce((best, d) => (revealed(d).length > revealed(best).length ? d : best));
    for (const control of revealed(chosen)) this.#unseen.delete(control);
    return chosen;
  }
}
