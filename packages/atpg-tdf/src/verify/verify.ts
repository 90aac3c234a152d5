// A second proof of every untestable fault, in CaDiCaL. Each fault gets a miter of its own. A few neighbours share the
// clauses of the fault-free circuit, which are most of the cost.
import { type Job, runInOrder, type RunOptions, yieldToHost } from "@atspeed/tasks";
import { batchesInConeOrder } from "../cone-order.js";
import { Formula, type Problem } from "./formula.js";

const FAULTS_PER_TASK = 100;
/** Most faults fail within a few gates, and a refutation of a part is a proof. */
const COPIED_GATES = [16, 256, Infinity];
const CONFLICTS_FOR_PART = 2000;
/** Past this many clauses, the old miters slow the solver more than a new start costs. */
const MOST_CLAUSES = 400_000;

/** A fault that the generator proved untestable has a test. This is a defect of the generator. */
export class VerificationError extends Error {
  override readonly name = "VerificationError";

  constructor(
    /** As `lineFaultId` gives them. */
    readonly faults: Int32Array,
  ) {
    super(`the second proof found a test for ${faults.length} of the faults that were proved untestable`);
  }
}

/** The output lists those of the faults that have a test. */
export const verifyJob: Job<Problem, Int32Array, Int32Array> = {
  name: "atpg-tdf/verify",
  prepare: (problem, closed) => async (faults) => {
    const testable: number[] = [];
    for (let next = 0; next < faults.length;) {
      const { Cadical } = await import("cadical-wasm");
      const solver = await Cadical.create({ quiet: true });
      try {
        let clauses = 0;
        const formula = new Formula(problem, (literals) => {
          clauses++;
          solver.addClause(literals);
        });

        for (; next < faults.length && clauses < MOST_CLAUSES; next++) {
          const isRefuted = (mostGates: number): boolean | undefined => {
            const { literals, isWhole } = formula.conditions(faults[next], mostGates);
            const status = solver.solve({
              assumptions: literals,
              ...(!isWhole && { conflicts: CONFLICTS_FOR_PART }),
            });
            return status === "unsatisfiable" || (isWhole ? false : undefined);
          };
          if (
            !COPIED_GATES.reduce<boolean | undefined>((known, gates) => known ?? isRefuted(gates), undefined)
          )
            testable.push(faults[next]);
          await yieldToHost();
          closed?.throwIfAborted();
        }
      } finally {
        solver.dispose();
      }
    }
    return Int32Array.from(testable);
  },
};

/** Throws a `VerificationError` unless none of the faults has a test. An abort ends it early, without one. */
export async function verifyUntestable(
  { circuit, rules, model }: Problem,
  faults: Int32Array,
  options: RunOptions,
): Promise<void> {
  const indices = faults.map((_, at) => at);
  const batches = batchesInConeOrder(circuit, faults, indices, FAULTS_PER_TASK);
  const tasks = batches.map((batch) => batch.map((at) => faults[at]));

  const testable: number[] = [];
  let done = 0;
  for await (const found of runInOrder(verifyJob, { circuit, rules, model }, tasks, options)) {
    testable.push(...found);
    options.onProgress?.({ phase: "proving the untestable faults again", fraction: ++done / tasks.length });
  }
  if (testable.length > 0) throw new VerificationError(Int32Array.from(testable));
}
