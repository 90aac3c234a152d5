import { generatePathTests, type PathTarget } from "@atspeed/atpg-pdf";
import type { Generation, ModelRequest } from "../faults/model.js";
import type { PathFlags } from "../flags/path.js";
import { note } from "../frame/terminal.js";
import { INEXACT } from "./grade.js";
import { listedPaths } from "./listed.js";
import { pathStatusList } from "./status-list.js";

/** A target as its flag, and in words. */
function describe(target: PathTarget): [flag: string, words: string] {
  if (target === "all") return ["--all", "every fault"];
  if ("faults" in target) return ["--paths", "the listed paths"];
  const count = "longest" in target ? target.longest : target.perGate;
  const paths = count === 1 ? "the longest testable path" : `the ${count} longest testable paths`;
  return "longest" in target
    ? [`--longest ${count}`, paths]
    : [`--per-gate ${count}`, `${paths} through each gate`];
}

export async function atpg(request: ModelRequest<PathFlags>): Promise<Generation> {
  const { design, options, flags } = request;
  const { sensitization, all, longest, perGate } = flags;
  const listed = await listedPaths(design, flags);
  const given = all ? "all" : longest ? { longest } : perGate ? { perGate } : listed && { faults: listed };
  // Asking for the delays may estimate them, which is slow and only a target chosen by length needs.
  const delays = all || listed ? undefined : design.delays;
  const tests = await generatePathTests(design.circuit, { ...options, sensitization, target: given, delays });
  const { patterns, faults, sets, exact, pairsLowerBound, longestProved } = tests;
  const [flag, words] = describe(tests.target);
  if (!given && flag !== "--all")
    note(`there are too many faults to target them all by default, so the target is ${flag}.`);
  if (longestProved === false)
    note("a budget ran out, so longer testable paths than some of the targeted ones may exist.");
  if (!exact) note(INEXACT);
  const { total, targeted, detected, robust, untestable, aborted } = faults;
  return {
    ...{ faults: total, targeted, detected, robust, untestable, aborted, patterns },
    rows: [
      ["Target", `${words} (${flag})`],
      ["Fewest pairs possible", pairsLowerBound > 0 ? `at least ${pairsLowerBound}` : undefined],
    ],
    json: { sensitization, target: flag, pairsLowerBound, longestProved, exact },
    report: async () =>
      (await import("../report/path-model.js")).pathSections(request, {
        classes: [
          ["detected, robust", sets.robust],
          ["detected, non-robust", sets.detected],
          ["untestable", sets.untestable],
          ["aborted", sets.aborted],
        ],
        otherwise: "untargeted",
        patterns,
      }),
    statusList: () =>
      pathStatusList(design, sets.targeted, {
        statuses: [
          ["detected", sets.detected],
          ["untestable", sets.untestable],
        ],
        otherwise: "aborted",
        robust: sets.robust,
      }),
  };
}
