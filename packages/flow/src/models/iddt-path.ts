// Path delay faults, seen in the supply current. All of a circuit's are counted without a list. Where they are few,
// or a list is given, each is also decided by itself.
import { InputError, type Pair, unitDelays } from "@atspeed/circuit";
import type { SamplingOptions } from "@atspeed/coverage-estimate";
import {
  decideIddtPaths,
  generateIddtPathTests,
  gradeIddtPaths,
  type IddtPath,
  type IddtPathGrade,
  IddtPaths,
  type IddtPathSearchOptions,
  type IddtPathTests,
} from "@atspeed/iddt-sim";
import type { CsvCell } from "@atspeed/pattern-io";
import { withGateDelays } from "../current/gate-delays.js";
import { netsNearUnknowns } from "../faults/blocked.js";
import { countsOf, type FaultStatus } from "../faults/counts.js";
import { curveOf } from "../faults/curve.js";
import type { FaultModel, Findings, ModelEstimate, Request } from "../faults/model.js";
import { percent, type Summary } from "../job/summary.js";
import { coverageSection } from "../report/sections.js";
import { capturesOf } from "../tests/captures.js";
import { loadObedientTests } from "../tests/checked.js";
import { allIddtPaths, chosenIddtPaths, iddtPathNamer } from "./iddt-path-list.js";
import { pathFaultOf } from "./path/fault.js";

/** Up to this many faults are listed unasked, so that the solver takes on those that random pairs miss. */
const MOST_TARGETED = 10_000n;
/** Random pairs seldom test a chosen path, so few are tried before the solver. */
const PAIRS_FOR_CHOSEN = 256;

type Search = IddtPathSearchOptions & Request["engine"];

/** A grade, or the outcome of a search, with the faults that it was about if they are listed. */
type Outcome = Partial<IddtPathTests> & {
  readonly grade: IddtPathGrade;
  readonly paths?: readonly IddtPath[];
};

export const iddtPathModel: FaultModel = {
  async classify(request) {
    const findings = findingsOf(request, await search(request), "testable", "aborted");
    if (findings.counts.aborted > 0n) {
      request.job.note("a fault for which no test was found, and none was ruled out, counts as aborted.");
    }
    return { ...findings, sections: undefined };
  },

  async generate(request) {
    const found = await search(request);
    const { patterns: pairs, pairsTried, targetMet } = found;
    const { target } = request.options;
    if (target !== undefined && !targetMet) {
      request.job.warn(`the ${pairsTried} pairs tried do not reach the target of ${percent(target)}.`);
    }

    const findings = findingsOf(request, found, "detected", "untargeted");
    return { ...findings, pairs, targeted: findings.counts.total - findings.counts.untargeted };
  },

  async grade(request, pairs) {
    const options = await engineOptions(request);
    const grade = await gradeIddtPaths(request.chip.circuit, pairs, options);
    return findingsOf(request, { grade, paths: options.paths }, "detected", "undetected");
  },

  estimate,
};

async function engineOptions(request: Request): Promise<Search> {
  const { chip, engine, options } = request;
  const { detectionRule: rule, pathEnds: ends, gateDelays, delayMode, maxEvents, maxPairs } = options;
  const given = chip.delays ?? unitDelays(chip.circuit);
  const delays = gateDelays === undefined ? given : withGateDelays(chip.circuit, given, gateDelays);
  const paths = await chosenIddtPaths(request, options, delays);
  const required = chip.protocol?.required;
  return { ...engine, rule, ends, delays, delayMode, maxEvents, maxPairs, paths, required };
}

async function search(request: Request): Promise<IddtPathTests & Outcome> {
  const { circuit } = request.chip;
  const { target, candidates: given } = request.options;
  const candidates = given === undefined ? undefined : (await loadObedientTests(given, request)).pairs;
  const options = await engineOptions(request);

  const all = new IddtPaths(circuit, options.ends);
  const paths = options.paths ?? (all.count <= MOST_TARGETED ? [...all] : undefined);
  const maxPairs = options.maxPairs ?? (options.paths && !candidates ? PAIRS_FOR_CHOSEN : undefined);
  return {
    ...(await generateIddtPathTests(circuit, { ...options, target, candidates, paths, maxPairs })),
    paths,
  };
}

/**
 * Returns the function that tells whether a path with no test might have one on the chip all the same: an unknown
 * value reaches it, or the chip has other captures than the main one, which alone is searched.
 */
function blocking(request: Request): ((path: IddtPath) => boolean) | undefined {
  const { chip, mode } = request;
  if (!chip.protocol) return undefined;

  const { main, atSpeed } = capturesOf(chip);
  if (mode.launch === "capture" && atSpeed.some((capture) => capture !== main)) return () => true;

  const isNear = netsNearUnknowns(request);
  const { pinGate } = chip.circuit;
  if (!isNear.includes(1)) return undefined;
  return ({ source, pins }) => isNear[pins.length > 0 ? pinGate[pins[pins.length - 1]] : source] === 1;
}

/** A fault that the pairs show has the status `shown`. The others are `missed`, unless the search knows more. */
function findingsOf(request: Request, outcome: Outcome, shown: FaultStatus, missed: FaultStatus): Findings {
  const { chip, job, options } = request;
  const { grade, paths, untestable = 0n } = outcome;
  if (!grade.exact)
    job.warn("the detected paths are too varied to count exactly in memory, so the count is a lower bound.");

  const keyOf = ({ source, rising, pins, endpoint }: IddtPath): string =>
    [source, rising, endpoint, pins].join();
  const listed = paths && new Set(paths.map(keyOf));
  const verdicts = new Map(Array.from(outcome.verdicts ?? [], ([path, verdict]) => [keyOf(path), verdict]));
  const isBlocked = untestable > 0n ? blocking(request) : undefined;
  const isRestUntestable = untestable > 0n && grade.detected + untestable === grade.faults;
  const statusOf = (path: IddtPath): FaultStatus => {
    if (listed && !listed.has(keyOf(path))) return "untargeted";
    if (grade.detects(path)) return shown;
    const status = isRestUntestable ? "untestable" : (verdicts.get(keyOf(path)) ?? missed);
    return status === "untestable" && isBlocked && (!paths || isBlocked(path)) ? "blocked" : status;
  };

  const known: Partial<Record<FaultStatus, bigint>> = paths
    ? {}
    : { [shown]: grade.detected, [isBlocked ? "blocked" : "untestable"]: untestable };
  for (const status of paths?.map(statusOf) ?? []) known[status] = (known[status] ?? 0n) + 1n;

  const nameOf = iddtPathNamer(chip.circuit);
  const hasPairs = shown === "detected";
  function* rows(among: Iterable<IddtPath>): Generator<CsvCell[], void> {
    for (const path of among)
      yield [statusOf(path), ...nameOf(path), ...(hasPairs ? [grade.firstPair(path) + 1 || undefined] : [])];
  }

  return {
    counts: countsOf(grade.faults, known, missed),
    statusOf: (fault) => statusOf(pathFaultOf(fault)),
    nameOf: (fault) => nameOf(pathFaultOf(fault)).join(" "),
    statusList: () => ({
      columns: ["status", "launch", "pins", ...(hasPairs ? ["first_pair"] : [])],
      rows: rows(paths ?? allIddtPaths(chip.circuit, options.pathEnds)),
    }),
    details: () => detailsOf(request, outcome),
    sections: () => [coverageSection(curveOf(grade.newFaults.map(Number), Number(grade.faults)))],
  };
}

function detailsOf({ options }: Request, { grade, pairsTried }: Outcome): Summary {
  const { detectionRule = "switching", pathEnds = "any" } = options;
  const { exact, detectedAtMost, toEndpoints } = grade;
  const hasShortPaths = toEndpoints.faults < grade.faults;
  return {
    json: { detectionRule, pathEnds, exact, detectedAtMost, toEndpoints, pairsTried },
    rows: [
      ["Detected at most", exact ? undefined : detectedAtMost],
      ["Faults to endpoints", hasShortPaths ? toEndpoints.faults : undefined],
      ["  detected", hasShortPaths ? toEndpoints.detected : undefined],
      ["Pairs tried", pairsTried],
      ["Detection rule", detectionRule],
    ],
  };
}

/** The detected faults are counted and have no numbers of their own, so the sample is drawn among all. */
async function estimate(
  request: Request,
  pairs: readonly Pair[],
  sampling: SamplingOptions,
): Promise<ModelEstimate> {
  const { chip, engine, job } = request;
  const { circuit } = chip;
  if (request.options.block !== undefined)
    throw new InputError("`block` does not apply to `model: iddt-path`", "Leave it out, or give `paths`");

  const { estimateCoverage, estimateListCoverage } = await import("@atspeed/coverage-estimate");
  const options = await engineOptions(request);
  const grade = await gradeIddtPaths(circuit, pairs, options);
  const { faults, detected } = grade;
  const isBlocked = blocking(request);
  // A blocked fault counts against the coverage, as a testable one does.
  const decide = async (some: readonly IddtPath[]): Promise<("testable" | "untestable" | "aborted")[]> =>
    (await decideIddtPaths(circuit, some, options)).map(({ status }, at) =>
      status === "untestable" && isBlocked?.(some[at]) ? "testable" : status,
    );

  const all = new IddtPaths(circuit, options.ends);
  const listed = options.paths ?? (all.count <= MOST_TARGETED ? [...all] : undefined);
  const drawing = { ...engine, ...sampling };
  if (listed) {
    const list = { faults: listed, isDetected: (path: IddtPath) => grade.detects(path), decide };
    return { ...(await estimateListCoverage(list, drawing)), faults, detected };
  }

  const decideRanks = async (ranks: readonly bigint[]): ReturnType<typeof decide> => {
    const missed = ranks.map((rank) => all.unrank(rank)).filter((path) => !grade.detects(path));
    const decisions = await decide(missed);
    // Only the number of each kind matters, not their order.
    return decisions.length < missed.length ? [] : ranks.map((_, at) => decisions[at] ?? "testable");
  };
  const estimated = await estimateCoverage(
    { faults, detected, decide: decideRanks },
    { ...drawing, among: "all" },
  );
  if (grade.exact) return { ...estimated, faults, detected };

  job.warn(
    "the count of detected paths is a lower bound. So is the estimate, and its interval has no upper end.",
  );
  return { ...estimated, faults, detected, high: 1 };
}
