// Checks a rewrite in two ways. A miter of each endpoint shows that the function is kept. Comparing the paths that
// one test set detects in both circuits shows that the tests are.
import type { Circuit, PathFault } from "@atspeed/circuit";
import type { PathSet } from "@atspeed/pathsets";
import { Solver } from "@atspeed/sat";
import { budgetsOf } from "./budgets.js";
import type { SolverOptions } from "./classify.js";
import type { PathCorrespondence } from "./correspondence.js";
import { encode } from "./encode.js";
import { Cones } from "./gates.js";
import { pacer } from "./pacer.js";
import { matchPorts } from "./ports.js";

const CONFLICTS_PER_ROUND = 10_000;

export type Equivalence =
  | { readonly status: "equivalent" | "unknown" }
  /** Under the vector the endpoint differs. Both are in terms of the first circuit. */
  | { readonly status: "different"; readonly endpoint: number; readonly vector: Uint8Array };

export interface Preservation {
  readonly before: bigint;
  readonly after: bigint;
  /** Detected before, with no counterpart or one that is not detected after. */
  readonly lost: bigint;
  /** The other way round. */
  readonly gained: bigint;
  /** One of the lost, in the first circuit, and one of the gained, in the second. */
  readonly firstLost?: PathFault;
  readonly firstGained?: PathFault;
}

/** Whether like-named endpoints have the same function. Like-named unknown nets are taken to be equal. */
export async function checkEquivalence(
  first: Circuit,
  second: Circuit,
  options: SolverOptions = {},
): Promise<Equivalence> {
  const { conflicts = budgetsOf(options).equivalenceConflicts, signal } = options;
  const { endpoints } = matchPorts(first, second);
  const solver = new Solver();
  const inputs = new Map<string, number>();
  const inputNamed = (name: string): number =>
    inputs.get(name) ?? inputs.set(name, solver.input()).get(name)!;
  const sources = first.netNames.slice(0, first.sourceCount).map(inputNamed);
  const [a, b] = [first, second].map((circuit) =>
    encode(solver, circuit, new Cones(circuit).of(circuit.endpoints), (net) => inputNamed(circuit.netNames[net])),
  );
  const mayGoOn = pacer(signal);
  let status: "equivalent" | "unknown" = "equivalent";
  for (const [endpoint, net] of first.endpoints.entries()) {
    const differs = solver.xor(a[net], b[second.endpoints[endpoints[endpoint]]]);
    const answer = await solveInRounds(solver, differs, conflicts, mayGoOn);
    if (answer === "unknown") status = "unknown";
    if (answer === "sat")
      return {
        status: "different",
        endpoint,
        vector: Uint8Array.from(sources, (source) => (solver.value(source) ? 1 : 0)),
      };
  }
  return { status };
}

/**
 * A query cannot be stopped, so it is asked in short rounds, and the solver keeps what it learns from one to the next.
 * One hard round comes first, since simplification settles many a miter at once.
 */
async function solveInRounds(
  solver: Solver,
  goal: number,
  conflicts: number,
  mayGoOn: () => Promise<boolean>,
): Promise<"sat" | "unsat" | "unknown"> {
  for (let left = conflicts; left > 0 && (await mayGoOn()); left -= CONFLICTS_PER_ROUND) {
    const budget = { conflicts: Math.min(left, CONFLICTS_PER_ROUND) };
    const answer = left === conflicts ? await solver.solveHard([goal], budget) : solver.solve([goal], budget);
    if (answer !== "unknown") return answer;
  }
  return "unknown";
}

/** Compares the faults that one test set detects in each of two circuits. They correspond if none is lost or gained. */
export function compareDetected(paths: PathCorrespondence, before: PathSet, after: PathSet): Preservation {
  const lost = before.difference(paths.inverse().set(after));
  const gained = after.difference(paths.set(before));
  const [[firstLost], [firstGained]] = [lost, gained];
  return {
    before: before.count(),
    after: after.count(),
    lost: lost.count(),
    gained: gained.count(),
    firstLost,
    firstGained,
  };
}
