import type { Circuit, Pair } from "@atspeed/circuit";
import { CircuitNames, someOf } from "@atspeed/netlist-io";
import { checkEquivalence, expandXor, PathCorrespondence, type SolverOptions } from "@atspeed/transforms";
import type { RunningJob } from "../job/job.js";
import type { Summary } from "../job/summary.js";
import { comparePatterns } from "./compare-patterns.js";

/** Between the circuits as they are or, if only that makes them alike, with the XOR gates of both expanded. */
function correspondenceOf(original: Circuit, result: Circuit): PathCorrespondence {
  const direct = new PathCorrespondence(original, result);
  const reshaped = direct.reshapedEndpoints().length;
  if (reshaped === 0) return direct;

  const expanded = new PathCorrespondence(expandXor(original), expandXor(result));
  return expanded.reshapedEndpoints().length < reshaped ? expanded : direct;
}

/** Whatever fails, or stays open, is a failed check. */
export async function verify(
  original: Circuit,
  result: Circuit,
  options: SolverOptions,
  job: RunningJob,
  pairs?: readonly Pair[],
): Promise<Required<Omit<Summary, "tables">>> {
  const names = new CircuitNames(original);
  const paths = correspondenceOf(original, result);
  const isExpanded = paths.from !== original;
  const equivalence = await checkEquivalence(paths.from, paths.to, options);
  if (equivalence.status === "different") {
    const ones = original.netNames.filter((_, source) => equivalence.vector[source] === 1);
    const vector = ones.length > 0 ? `only these sources are 1: ${ones.join(" ")}` : "all sources are 0";
    job.fail(`the circuits differ at ${names.endpoint(equivalence.endpoint)} when ${vector}.`);
  } else if (equivalence.status === "unknown") job.fail(`equivalence stayed open.${options.signal?.aborted ? "" : " Raise `conflicts`."}`);

  const reshaped = paths.reshapedEndpoints().map((endpoint) => names.endpoint(endpoint));
  if (reshaped.length > 0)
    job.fail(
      `tests may not carry over: more than De Morgan and re-substitution has changed ${someOf(reshaped)}.`,
    );
  const compared = pairs && !options.signal?.aborted ? comparePatterns(paths, pairs, job) : undefined;
  if (pairs && !compared) job.fail("the run stopped before the tests were compared.");

  const proved = isExpanded ? "proved, from the circuit with its XOR gates expanded" : "proved";
  return {
    json: { equivalence: equivalence.status, reshaped, xorExpanded: isExpanded, ...compared?.json },
    rows: [
      ["Function", equivalence.status],
      ["Every test carries over", reshaped.length === 0 ? proved : "not proved"],
      ...(compared?.rows ?? []),
    ],
  };
}
