import { generatePathTests, type PathTarget } from "@atspeed/atpg-pdf";
import { countsOf, coverage } from "../../faults/counts.js";
import type { Generation, Request } from "../../faults/model.js";
import { refuseTogether } from "../../job/options.js";
import { percent } from "../../job/summary.js";
import { capturesOf, groupOf, hasChains } from "../../tests/captures.js";
import { loadObedientTests } from "../../tests/checked.js";
import { caughtDelays } from "../../timing/caught-delays.js";
import { captureTiming } from "../../timing/masks.js";
import { blockedPaths } from "./blocked.js";
import { gateSummary, throughGates } from "./gates.js";
import { INEXACT, listedPaths, statusesOf } from "./sets.js";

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
  return [`\`perGate: ${count}\``, `${paths} through each gate, and the longest to each endpoint`];
}

export async function generate(request: Request): Promise<Generation> {
  const { chip, mode, engine, job, options } = request;
  const { sensitization = "best" } = options;
  const given = givenTarget(request);
  const { pairs: existing, otherGroups = [] } =
    options.topUp === undefined ? {} : await loadObedientTests(options.topUp, request);
  const timing = captureTiming(chip, mode.launch);
  const tests = await generatePathTests(chip.circuit, {
    ...engine,
    sensitization,
    target: given,
    delays: chip.delays,
    timing,
    existing,
  });

  const { patterns, sets, exact, pairsLowerBound, longestProved } = tests;
  const groups = [...otherGroups, groupOf(capturesOf(chip).main, { pairs: patterns, mode, isStatic: false })];
  const pairs = groups.flatMap((group) => group.pairs);
  const added = patterns.length - (existing?.length ?? 0);
  if (existing) job.note(`${added} tests were added to the ${pairs.length - added} given.`);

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
  const possible = targeted - untestable + nearUnknowns.count();
  const targetCoverage = coverage(possible - blocked - aborted, possible);
  const lengths = tests.lengthsThrough();
  const byGate = gateSummary(request, lengths, tests.target !== "all" && "perGate" in tests.target);
  return {
    pairs,
    applied: otherGroups.length > 0 ? { groups, chainTest: hasChains(chip) } : undefined,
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
    headline: (reword) => ({
      json: {
        sensitization,
        target: reword(option),
        targetCoverage,
        ...byGate.json,
        pairsLowerBound,
        longestProved,
        exact,
      },
      rows: [
        ["Target", `${words} (${reword(option)})`],
        ["Targets tested", percent(targetCoverage)],
        ...byGate.rows,
        ["Fewest pairs possible", pairsLowerBound > 0 ? `at least ${pairsLowerBound}` : undefined],
      ],
    }),
    sections: async () => [
      caughtDelays(chip, throughGates(request, lengths).tested, "these tests", "gates"),
      ...(await (
        await import("./sections.js")
      ).pathSections(request, {
        classes: [
          ["detected, robust", sets.robust],
          ["detected, non-robust", sets.detected],
          ["blocked", blockedSet],
          ["untestable", sets.untestable],
          ["aborted", sets.aborted],
        ],
        otherwise: "untargeted",
        pairs: patterns,
      })),
    ],
  };
}
