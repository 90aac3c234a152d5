// A net is unate in a source if raising the source can only raise it, or only lower it. The cone is built twice, with
// the source at 0 and at 1. Random vectors look for each kind of change, and the solver decides what they miss.
import { type Logic, seededRandom } from "@atspeed/circuit";
import { type Budget, FALSE, not, type Solver, TRUE } from "@atspeed/sat";
import { encode } from "./encode.js";
import { coneOf } from "./gates.js";

export type Unateness = "positive" | "negative" | "independent" | "binate" | "unknown";

/** How each of the nets depends on one source. Unknown nets count as free inputs. Clears the solver. */
export async function unatenessIn(
  solver: Solver,
  circuit: Logic,
  source: number,
  nets: readonly number[],
  budget: Budget & { readonly randomWords: number },
): Promise<Unateness[]> {
  solver.clear();
  const cone = coneOf(circuit, nets);
  const inputs = Array.from(cone.subarray(0, circuit.firstGate), (inCone) =>
    inCone ? solver.input() : FALSE,
  );
  const [low, high] = [FALSE, TRUE].map((value) =>
    encode(solver, circuit, cone, (net) => (net === source ? value : inputs[net])),
  );
  // Per net: it follows the source, then it opposes it.
  const queries = nets.flatMap((net) => [
    solver.and([not(low[net]), high[net]]),
    solver.and([low[net], not(high[net])]),
  ]);

  const random = seededRandom(source);
  const words = new Int32Array(solver.variableCount);
  const shown = new Uint8Array(queries.length);
  for (let round = 0; round < budget.randomWords && shown.includes(0); round++) {
    for (const input of inputs) words[input >> 1] = random.bits();
    solver.simulate(words);
    queries.forEach((query, at) => (shown[at] |= words[query >> 1] ^ -(query & 1) ? 1 : 0));
  }
  const answers: string[] = [];
  for (const [at, query] of queries.entries())
    answers.push(shown[at] ? "sat" : await solver.solveHard([query], budget));

  return nets.map((_, at) => {
    const [follows, opposes] = [answers[2 * at], answers[2 * at + 1]];
    if (opposes === "unsat") return follows === "unsat" ? "independent" : "positive";
    if (follows === "unsat") return "negative";
    return follows === "sat" && opposes === "sat" ? "binate" : "unknown";
  });
}
