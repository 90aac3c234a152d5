// A net is unate in a source if raising the source can only raise it, or only lower it. The cone is built twice, with
// the source at 0 and at 1. Random vectors look for each kind of change, and the solver decides what they miss.
import { type Logic, seededRandom } from "@atspeed/circuit";
import { FALSE, not, Solver, TRUE } from "@atspeed/sat";
import { encode } from "./encode.js";
import { Cones } from "./gates.js";

type Unateness = "positive" | "negative" | "independent" | "binate" | "unknown";

interface Effort {
  readonly conflicts: number;
  readonly randomWords: number;
  /** Once it says no, the queries that are left stay open. */
  readonly mayGoOn: () => Promise<boolean>;
}

/** Keeps its memory from one source to the next, so that each costs only what its cone does. */
export class UnatenessProver {
  /** The gates of a cone count once for being built, and once for each query on them. */
  work = 0;
  readonly #solver = new Solver();
  readonly #cones: Cones;
  readonly #low: Int32Array<ArrayBuffer>;
  readonly #high: Int32Array<ArrayBuffer>;

  constructor(
    private readonly circuit: Logic,
    private readonly effort: Effort,
  ) {
    this.#cones = new Cones(circuit);
    this.#low = new Int32Array(circuit.netCount);
    this.#high = new Int32Array(circuit.netCount);
  }

  /** How each of the nets depends on one source. Unknown nets count as free inputs. */
  async unatenessIn(source: number, nets: readonly number[]): Promise<Unateness[]> {
    const { circuit } = this;
    const { conflicts, randomWords, mayGoOn } = this.effort;
    const solver = this.#solver;
    solver.clear();

    const cone = this.#cones.of(nets);
    const inputs = new Map(
      Array.from(
        cone.filter((net) => net < circuit.firstGate),
        (net) => [net, solver.input()],
      ),
    );
    const withSource =
      (value: number) =>
      (net: number): number =>
        net === source ? value : inputs.get(net)!;
    const low = encode(solver, circuit, cone, withSource(FALSE), this.#low);
    const high = encode(solver, circuit, cone, withSource(TRUE), this.#high);
    this.work += cone.length;

    // Per net: it follows the source, then it opposes it.
    const queries = nets.flatMap((net) => [
      solver.and([not(low[net]), high[net]]),
      solver.and([low[net], not(high[net])]),
    ]);

    const random = seededRandom(source);
    const words = new Int32Array(solver.variableCount);
    const shown = new Uint8Array(queries.length);
    for (let round = 0; round < randomWords && shown.includes(0); round++) {
      for (const input of inputs.values()) words[input >> 1] = random.bits();
      solver.simulate(words);
      queries.forEach((query, at) => (shown[at] |= words[query >> 1] ^ -(query & 1) ? 1 : 0));
    }
    const answers: string[] = [];
    for (const [at, query] of queries.entries()) {
      const isAsked = !shown[at] && (await mayGoOn());
      if (isAsked) this.work += cone.length;
      answers.push(isAsked ? await solver.solveHard([query], { conflicts }) : shown[at] ? "sat" : "unknown");
    }

    return nets.map((_, at) => {
      const [follows, opposes] = [answers[2 * at], answers[2 * at + 1]];
      if (opposes === "unsat") return follows === "unsat" ? "independent" : "positive";
      if (follows === "unsat") return "negative";
      return follows === "sat" && opposes === "sat" ? "binate" : "unknown";
    });
  }
}
