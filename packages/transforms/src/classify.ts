// The classes of networks in Yi and Lee, "Path Delay Test-Set Preservation of De Morgan and Re-Substitution
// Transformations". They ask where a circuit inverts, and whether two paths between the same nets can have an odd and
// an even number of inversions. The widest class allows that only where the function needs it, which takes the solver
// to decide.
import { type Circuit, inversion, mixesDirections } from "@atspeed/circuit";
import { type BudgetOptions, budgetsOf } from "./budgets.js";
import { coneOf, inputsOf, isJunction } from "./gates.js";
import { pacer } from "./pacer.js";
import { ParitySearch } from "./parity.js";
import { UnatenessProver } from "./unateness.js";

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
  /** Pairs of a source and an endpoint net whose unateness stayed open. After an abort there may be more. */
  readonly undecided: number;
}

/** Classifies the logic that reaches an endpoint, with a witness for each violation. */
export async function classifyNetwork(
  circuit: Circuit,
  options: SolverOptions = {},
): Promise<Classification> {
  const { unatenessConflicts, randomWords, gatesForWitnesses, statesAfterAbort } = budgetsOf(options);
  const { conflicts = unatenessConflicts, signal } = options;
  const mayGoOn = pacer(signal);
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
  for (let gate = circuit.firstGate; gate < circuit.netCount && rgn.length > 0 && (await mayGoOn()); gate++) {
    const meeting = isLive[gate] && isJunction(circuit, gate) ? search.from(gate, false) : undefined;
    if (meeting !== undefined) ugn.push(pathsTo(meeting));
  }

  const isUgnShown = ugn.length === 0 && !signal?.aborted;

  const placeOf = new Map([...new Set(circuit.endpoints)].map((net, place) => [net, place]));
  const bip: Classification["violations"]["bip"][number][] = [];
  const hasEnough = (): boolean => bip.length > 0 && prover.work > gatesForWitnesses;
  const mayAsk = async (): Promise<boolean> => (await mayGoOn()) && !hasEnough();
  const prover: UnatenessProver = new UnatenessProver(circuit, { conflicts, randomWords, mayGoOn: mayAsk });
  let undecided = 0;
  let statesLeft = statesAfterAbort;
  for (let source = 0; source < circuit.sourceCount && statesLeft > 0; source++) {
    const isMixed = search.from(source, true) !== undefined;
    const isStopped = !(await mayGoOn());
    if (isStopped) statesLeft -= search.statesReached;
    if (!isMixed) continue;

    const nets = search
      .withBoth()
      .filter((net) => placeOf.has(net))
      .sort((a, b) => placeOf.get(a)! - placeOf.get(b)!);
    if (isStopped || hasEnough()) {
      undecided += nets.length;
      continue;
    }

    for (const [at, unateness] of (await prover.unatenessIn(source, nets)).entries()) {
      if (unateness === "unknown") undecided++;
      else if (unateness !== "binate") bip.push({ ...pathsTo(nets[at]), unateness });
    }
  }

  const form = rgn.length === 0 ? "rgn" : isUgnShown ? "ugn" : "general";
  const ifBalanced = form === "general" ? "bip" : form;
  const narrowest = bip.length > 0 ? "none" : undecided > 0 || signal?.aborted ? "unknown" : ifBalanced;
  return { class: narrowest, form, violations: { rgn, ugn, bip }, undecided };
}

/** The parities of some paths, as bits. */
const [EVEN, ODD] = [1, 2];

/** A library cell counts as a whole, since inversions between the gates that it expands to may cancel. */
function misplacedInversions(circuit: Circuit, isLive: Uint8Array): string[] {
  const { cells, firstGate, netCount } = circuit;
  const isInner = (net: number): boolean =>
    !!cells && net >= firstGate && cells.netInstance[net] >= 0 && cells.netPort[net] < 0;
  const isPlainSource = new Uint8Array(netCount).fill(1, 0, firstGate);
  /** Per net, of the paths to it from the inputs of its cell. */
  const parities = new Uint8Array(netCount);

  const gates: string[] = [];
  for (let gate = firstGate; gate < netCount; gate++) {
    const inputs = inputsOf(circuit, gate);
    const arriving = inputs.reduce((all, input) => all | (isInner(input) ? parities[input] : EVEN), 0);
    const inverts = inversion(circuit.kind[gate]) === 1;
    const isMixed = arriving === EVEN + ODD || mixesDirections(circuit, gate);
    parities[gate] = isMixed ? EVEN + ODD : inverts ? EVEN + ODD - arriving : arriving;

    const isOnSource = !isJunction(circuit, gate) && isPlainSource[inputs[0]] === 1;
    isPlainSource[gate] = isOnSource && !inverts ? 1 : 0;
    const isLast = !isInner(gate) || circuit.endpointsOn[gate] > 0;
    if (isLive[gate] && isLast && parities[gate] !== EVEN && !isOnSource) gates.push(circuit.netNames[gate]);
  }
  return gates;
}
