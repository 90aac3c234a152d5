// The classes of networks in Yi and Lee, "Path Delay Test-Set Preservation of De Morgan and Re-Substitution
// Transformations". They ask where a circuit inverts, and whether two paths between the same nets can have an odd and
// an even number of inversions. The widest class allows that only where the function needs it, which takes the solver
// to decide.
import { type Circuit, inversion, mixesDirections } from "@atspeed/circuit";
import { Solver } from "@atspeed/sat";
import { type BudgetOptions, budgetsOf } from "./budgets.js";
import { coneOf, inputsOf, isJunction } from "./gates.js";
import { ParitySearch } from "./parity.js";
import { type Unateness, unatenessIn } from "./unateness.js";

export interface SolverOptions extends BudgetOptions {
  /** The budget of each SAT query. One that spends it leaves its question open. */
  readonly conflicts?: number;
  /** On abort, the remaining questions stay open. */
  readonly signal?: AbortSignal;
}

/** Two paths between the same nets, each as the names of its nets. */
export interface MixedPaths {
  readonly even: readonly string[];
  readonly odd: readonly string[];
}

export interface Classification {
  /** The narrowest class: every RGN is a UGN, and every UGN is a BIP network. `unknown` if a budget ran out. */
  readonly class: "rgn" | "ugn" | "bip" | "none" | "unknown";
  /** What the structure alone allows. It is the class too, unless a unate source has paths of both parities. */
  readonly form: "rgn" | "ugn" | "general";
  readonly violations: {
    /** Gates that invert, other than one inverter after a source, and XOR gates. */
    readonly rgn: readonly string[];
    /** One for each gate with several inputs from which paths of both parities meet again. */
    readonly ugn: readonly MixedPaths[];
    /** One for each source and endpoint net with paths of both parities, though the function is unate. */
    readonly bip: readonly (MixedPaths & { readonly unateness: "positive" | "negative" | "independent" })[];
  };
  /** Pairs of a source and an endpoint net whose unateness stayed open. */
  readonly undecided: number;
}

/** Classifies the logic that reaches an endpoint, with a witness for each violation. */
export async function classifyNetwork(
  circuit: Circuit,
  options: SolverOptions = {},
): Promise<Classification> {
  const { unatenessConflicts, randomWords } = budgetsOf(options);
  const { conflicts = unatenessConflicts, signal } = options;
  const isLive = coneOf(circuit, circuit.endpoints);
  const search = new ParitySearch(circuit, isLive);
  const pathsTo = (net: number): MixedPaths => {
    const [even, odd] = ([0, 1] as const).map((parity) =>
      search.path(net, parity).map((each) => circuit.netNames[each]),
    );
    return { even, odd };
  };

  const rgn = misplacedInversions(circuit, isLive);
  const ugn: MixedPaths[] = [];
  for (let gate = circuit.firstGate; gate < circuit.netCount && rgn.length > 0; gate++) {
    const meeting = isLive[gate] && isJunction(circuit, gate) ? search.from(gate, false) : undefined;
    if (meeting !== undefined) ugn.push(pathsTo(meeting));
  }

  const solver = new Solver();
  const observed = [...new Set(circuit.endpoints)];
  const bip: Classification["violations"]["bip"][number][] = [];
  let undecided = 0;
  for (let source = 0; source < circuit.sourceCount; source++) {
    if (search.from(source, true) === undefined) continue;
    const nets = observed.filter((net) => search.hasBoth(net));
    const verdicts = signal?.aborted
      ? nets.map((): Unateness => "unknown")
      : await unatenessIn(solver, circuit, source, nets, { conflicts, randomWords });
    for (const [at, unateness] of verdicts.entries()) {
      if (unateness === "unknown") undecided++;
      else if (unateness !== "binate") bip.push({ ...pathsTo(nets[at]), unateness });
    }
  }

  const form = rgn.length === 0 ? "rgn" : ugn.length === 0 ? "ugn" : "general";
  const ifBalanced = form === "general" ? "bip" : form;
  const narrowest = bip.length > 0 ? "none" : undecided > 0 ? "unknown" : ifBalanced;
  return { class: narrowest, form, violations: { rgn, ugn, bip }, undecided };
}

function misplacedInversions(circuit: Circuit, isLive: Uint8Array): string[] {
  const isPlainSource = new Uint8Array(circuit.netCount).fill(1, 0, circuit.firstGate);
  const gates: string[] = [];
  for (let gate = circuit.firstGate; gate < circuit.netCount; gate++) {
    const inverts = inversion(circuit.kind[gate]) === 1;
    const isOnSource = !isJunction(circuit, gate) && isPlainSource[inputsOf(circuit, gate)[0]] === 1;
    isPlainSource[gate] = isOnSource && !inverts ? 1 : 0;
    if (isLive[gate] && ((inverts && !isOnSource) || mixesDirections(circuit, gate)))
      gates.push(circuit.netNames[gate]);
  }
  return gates;
}
