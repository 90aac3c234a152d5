import type { Circuit, Pair } from "@atspeed/circuit";
import { CircuitNames, someOf } from "@atspeed/netlist-io";
import { checkEquivalence, PathCorrespondence, type SolverOptions } from "@atspeed/transforms";
import type { RunningJob } from "../job/job.js";
import type { Summary } from "../job/summary.js";
import { comparePatterns } from "./compare-patterns.js";
import type { Rewrite } from "./rewrite.js";

/** Whatever fails, or stays open, is a failed check. */
export async function verify(
  original: Circuit,
  { basis, circuit }: Rewrite,
  options: SolverOptions,
  job: RunningJob,
  pairs?: readonly Pair[],
): Promise<Required<Omit<Summary, "tables">>> {
  const names = new CircuitNames(original);
  const equivalence = await checkEquivalence(original, circuit, options);
  if (equivalence.status === "different") {
    const ones = original.netNames.filter((_, source) => equivalence.vector[source] === 1);
    const vector = ones.length > 0 ? `only these sources are 1: ${ones.join(" ")}` : "all sources are 0";
    job.fail(`the circuits differ at ${names.endpoint(equivalence.endpoint)} when ${vector}.`);
  } else if (equivalence.status === "unknown") job.fail("equivalence stayed open. Raise `conflicts`.");

  const paths = new PathCorrespondence(basis, circuit);
  const reshaped = paths.reshapedEndpoints().map((endpoint) => names.endpoint(endpoint));
  if (reshaped.length > 0)
    job.fail(
      `tests may not carry over: more than De Morgan and re-substitution has changed ${someOf(reshaped)}.`,
    );
  const compared = pairs && comparePatterns(paths, pairs, job);
  return {
    json: { equivalence: equivalence.status, reshaped, ...compared?.json },
    rows: [
      ["Function", equivalence.status],
      ["Every test carries over", reshaped.length === 0 ? "proved" : "not proved"],
      ...(compared?.rows ?? []),
    ],
  };
}
