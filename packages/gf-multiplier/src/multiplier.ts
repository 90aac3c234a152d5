// A multiplier over GF(2^m) that ten vectors test, whatever m is, after Rahaman, Mathew, Singh, Pradhan and Sikdar,
// "Transition Faults Detection in Bit Parallel Multipliers over GF(2^m)". Every AND gate also reads one of three
// control inputs. With both operands all ones, the controls alone drive the XOR trees, which are arranged so that
// every net rises and falls.
import { type Circuit, NetKind } from "@atspeed/circuit";
import { type BudgetOptions, budgetsOf } from "./budgets.js";
import type { Field } from "./field.js";
import { cyclicLabels, labelsForSharing, OutputLabeller } from "./labels.js";
import { Network, type Term } from "./network.js";
import { coefficient, power } from "./polynomial.js";
import { shareSums } from "./sharing.js";
import { type Steps, toTheEnd } from "./steps.js";

export type Label = "q" | "r" | "s";

export interface MultiplierOptions extends BudgetOptions {
  /** Default true: every AND gate also reads one of three control inputs, which are 1 in normal use. */
  readonly testable?: boolean;
  /** Default true: outputs share partial sums, for fewer gates at up to a few more levels. */
  readonly share?: boolean;
  /** Default `complete`. `published` keeps to the paper's rule, which can hide the faults of a control's stem. */
  readonly labelling?: "complete" | "published";
}

export interface Multiplier {
  readonly field: Field;
  /** Inputs a0…, b0…, then k0, k1 and k2 if it is testable. Outputs c0…. */
  readonly circuit: Circuit;
  readonly and: number;
  readonly xor: number;
  /** The sequence that each coefficient of the unreduced product carries. Absent for a plain multiplier. */
  readonly labels?: { readonly d: readonly Label[]; readonly e: readonly Label[] };
}

/** A bit-parallel multiplier: inner products give d and e, and the Q-network adds them up to c = d + Qᵀe. */
export function buildMultiplier(field: Field, options: MultiplierOptions = {}): Multiplier {
  return toTheEnd(multiplierInSteps(field, options));
}

export function* multiplierInSteps(field: Field, options: MultiplierOptions = {}): Steps<Multiplier> {
  const { testable = true, share = true, labelling = "complete" } = options;
  const budgets = budgetsOf(options);
  const { m } = field;
  const q = field.reductionMatrix();
  const unshared = Array.from({ length: m }, (_, i) => [...q.keys()].filter((j) => q[j][i]));
  let reduction = share ? shareSums(unshared, m - 1, budgets) : { sums: [], rows: unshared };
  yield;
  const eLabels =
    testable && labelling === "complete" ? labelsForSharing(reduction, m - 1, budgets) : cyclicLabels(m - 1);
  if (share && testable) reduction = shareSums(unshared, m - 1, budgets, eLabels);

  const network = new Network(`gf${m}_multiplier`, m, testable);
  const terms: Term[] = [];
  for (const [j, label] of eLabels.entries()) {
    yield;
    terms.push(network.innerProduct(m + j, label, `e${j}`));
  }
  for (const [a, b] of reduction.sums) terms.push(network.add(terms[a], terms[b]));
  const labeller = new OutputLabeller(labelling === "complete");
  const underOnes = field.multiply(power(m) - 1n, power(m) - 1n);
  const dLabels: number[] = [];
  for (const [i, row] of reduction.rows.entries()) {
    const added = row.map((term) => terms[term]);
    const labels = added.map(({ label }) => label);
    const label = labeller.choose(labels, coefficient(underOnes, i));
    network.output(`c${i}`, [...added, network.innerProduct(i, label, `d${i}`)]);
    dLabels.push(label);
    yield;
  }

  const circuit = network.build();
  const count = (kind: NetKind): number =>
    circuit.kind.reduce((sum, each) => sum + (each === kind ? 1 : 0), 0);
  const named = (label: number): Label => (["q", "r", "s"] as const)[label - 1];
  const labels = testable ? { d: dLabels.map(named), e: eLabels.map(named) } : undefined;
  return { field, circuit, and: count(NetKind.And), xor: count(NetKind.Xor), labels };
}
