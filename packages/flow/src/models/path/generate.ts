import { generatePathTests, type PathTarget } from "@atspeed/atpg-pdf";
import { countsOf } from "../../faults/counts.js";
import type { Generation, Request } from "../../faults/model.js";
import { refuseTogether } from "../../job/options.js";
import { blockedPaths } from "./blocked.js";
import { INEXACT, listedPaths, statusesOf } from "./sets.js";
import { pathTiming } from "./timing.js";

const TARGETS = ["all", "longest", "perGate", "paths"] as const;

function givenTarget(request: Request): PathTarget | undefined {
  for (const name of TARGETS) refuseTogether(request.options, name, TARGETS);

  const { all, longest, perGate } = request.options;
  if (all) return "all";
  if (longest !== undefined) return { longest };
  if (perGate !== undefined) return { perGate };
  const listed = listedPaths(request);
  return listed && { faults: listed };
}

function isByLength(target: PathTarget): target is { longest: number } | { perGate: number } {
  return target !== "all" && !("faults" in target);
}

/** A target as its option, and in words. */
function describe(target: PathTarget): [option: string, words: string] {
  if (target === "all") return ["`all`", "every fault"];
  if (!isByLength(target)) return ["`paths`", "the listed paths"];

  const count = "longest" in target ? target.longest : target.perGate;
  const paths = count === 1 ? "the longest testable path" : `the ${count} longest testable paths`;
  if ("longest" in target) return [`\`longest: ${count}\``, paths];
  return [`\`perGate: ${count}\``, `${paths} through each gate`];
}

export async function generate(request: Request): Promise<Generation> {
  const { chip, engine, job } = request;
  const { sensitization = "best" } = request.options;
  const given = givenTarget(request);
  // Asking for the delays may estimate them, which is slow and only a target chosen by length needs.
  const delays = !given || isByLength(given) ? chip.delays : undefined;
  const tests = await generatePathTests(chip.circuit, {
    ...engine,
    ...pathTiming(request),
    sensitization,
    target: given,
    delays,
  });

  const { patterns: pairs, sets, exact, pairsLowerBound, longestProved } = tests;
  const [option, words] = describe(tests.target);
  if (!given && tests.target !== "all") {
    job.note(`there are too many faults to target them all by default, so the target is ${option}.`);
  }
  if (longestProved === false) {
    job.note("a budget ran out, so longer testable paths than some of the targeted ones may exist.");
  }
  if (!exact) job.note(INEXACT);

  const { total, targeted, detected, robust, untestable, aborted } = tests.faults;
  const nearUnknowns = await blockedPaths(request, () => sets.untestable);
  const blockedSet = nearUnknowns.union(sets.blocked);
  const blocked = blockedSet.count();
  return {
    pairs,
    targeted,
    counts: countsOf(
      total,
      { detected, untestable: untestable - nearUnknowns.count(), blocked, aborted },
      "untargeted",
    ),
    blockedByTiming: sets.blocked.count(),
    robust,
    ...statusesOf(chip, {
      among: sets.targeted,
      statuses: [
        ["detected", sets.detected],
        ["blocked", blockedSet],
        ["untestable", sets.untestable],
      ],
      otherwise: "aborted",
      robust: sets.robust,
    }),
    details: (reword) => ({
      json: { sensitization, target: reword(option), pairsLowerBound, longestProved, exact },
      rows: [
        ["Target", `${words} (${reword(option)})`],
        ["Fewest pairs possible", pairsLowerBound > 0 ? `at least ${pairsLowerBound}` : undefined],
      ],
    }),
    sections: async () =>
      (await import("./sections.js")).pathSections(request, {
        classes: [
          ["detected, robust", sets.robust],
          ["detected, non-robust", sets.detected],
          ["blocked", blockedSet],
          ["untestable", sets.untestable],
          ["aborted", sets.aborted],
        ],
        otherwise: "untargeted",
        pairs,
      }),
  };
}
