// Sign-off coverage counts the faults on every pin and port of the chip. Those in the logic have their verdicts
// already. Those that no mode could show are taken out, and those on clocks, resets and scan are tried by simulation.
import { gradeLineFaults, lineFaults, type LineModel } from "@atspeed/fault-sim";
import { type TestSet as AppliedTests, type CsvCell, isChainAssumed } from "@atspeed/pattern-io";
import type { Protocol } from "@atspeed/scan";
import { coverage, type FaultStatus } from "../faults/counts.js";
import type { FirstDetections } from "../faults/curve.js";
import type { Request } from "../faults/model.js";
import { hasChains, setsControls } from "../tests/captures.js";
import { settleShutLatches } from "./latch-enables.js";
import { settleByChainTest } from "./chain-test.js";
import { causeOf, type LossCause } from "./losses.js";
import { type PinFaultId, pinFaultOf, PinFaults } from "./pin-faults.js";
import { settleRedundant } from "./redundant.js";
import { settleSlowClocks } from "./slow-clocks.js";
import { resetTests, settleResets } from "./resets.js";
import { sourceLines } from "./source-lines.js";
import { settleStuckControls } from "./stuck-controls.js";
import type { ModuleCoverage, Signoff } from "./summary.js";
import { Trials } from "./trials.js";

/** What the engines have found about the circuit's faults. */
interface LineVerdicts {
  readonly model: LineModel;
  readonly list: Int32Array;
  readonly statusAt: (place: number) => FaultStatus;
  readonly isBlockedByTiming?: (place: number) => boolean;
  readonly grade?: FirstDetections;
  /** Absent if the tests were not kept. The list must then be that of all pins. */
  readonly applied?: AppliedTests;
}

/** With `extend`, tests are added for the control pins. */
export async function signOff(
  request: Request,
  verdicts: LineVerdicts,
  extend: boolean,
): Promise<{ signoff: Signoff; applied?: AppliedTests }> {
  const { chip } = request;
  const [protocol, faults] = [chip.protocol!, new PinFaults(chip.flat!, verdicts.model)];
  const statuses = await settleLogic(request, protocol, faults, verdicts);
  await settleRedundant(request, protocol, faults);

  let { applied } = verdicts;
  const isEnhanced = hasChains(chip) && !!applied?.groups.some(({ launch }) => launch === "enhanced");
  const assumes = isChainAssumed(chip) ? "scan" : isEnhanced ? "enhanced scan" : undefined;
  if (applied && hasChains(chip) && !isEnhanced) {
    const trials = new Trials(request, faults, statuses);
    if (verdicts.model === "stuck-at")
      await settleShutLatches(
        trials,
        { groups: applied.groups.filter((group) => !setsControls(group)) },
        firstPatterns(protocol, verdicts),
      );
    applied = await settleControls(trials, applied, extend);
  }

  const isCutShort = !!request.engine.signal?.aborted;
  const untimed = verdicts.list.filter((_, place) => verdicts.isBlockedByTiming?.(place));
  const byTiming = new Set(Array.from(untimed, (line) => pinFaultOf(protocol, line)));
  const cause = (fault: PinFaultId): LossCause =>
    byTiming.has(fault)
      ? "timing"
      : causeOf(protocol, faults, fault, statuses.get(fault) ?? (isCutShort ? "untargeted" : undefined));
  return { signoff: { ...counted(protocol, faults, cause), assumes }, applied };
}

/** Returns the function that gives the first pattern to detect a fault of the logic. */
function firstPatterns(
  protocol: Protocol,
  { list, grade, applied }: LineVerdicts,
): (fault: PinFaultId) => number | undefined {
  // Of a long file, only the first tests are kept.
  const kept =
    applied?.groups.reduce((sum, group) => sum + (setsControls(group) ? 0 : group.pairs.length), 0) ?? 0;
  let places: Map<PinFaultId, number> | undefined;
  return (fault) => {
    places ??= new Map(Array.from(list, (line, place) => [pinFaultOf(protocol, line), place]));
    const pattern = grade?.firstPair[places.get(fault) ?? -1] ?? -1;
    return pattern < 0 || pattern >= kept ? undefined : pattern;
  };
}

/** The cheapest trials come first. */
async function settleControls(trials: Trials, given: AppliedTests, extend: boolean): Promise<AppliedTests> {
  const { request, faults } = trials;
  const set = extend ? { ...given, resetTests: resetTests(request, given) } : given;
  if (faults.model === "transition") {
    await settleSlowClocks(trials, request.chip.protocol!, set);
    await settleResets(trials, set);
    return set;
  }

  if (set.chainTest) await settleByChainTest(trials, set);
  await settleResets(trials, set);
  const extended = await settleStuckControls(trials, set, extend);
  await trials.byFirstPatterns(extended);
  return extended;
}

/** Carries the circuit's detections over, and returns the statuses of its other pin faults. */
async function settleLogic(
  { job }: Request,
  protocol: Protocol,
  faults: PinFaults,
  { model, list, statusAt, applied }: LineVerdicts,
): Promise<Map<PinFaultId, FaultStatus>> {
  const statuses = new Map<PinFaultId, FaultStatus>();
  const record = (line: number, status: FaultStatus): void => {
    if (status === "detected") faults.settle(pinFaultOf(protocol, line), status);
    else statuses.set(pinFaultOf(protocol, line), status);
  };
  list.forEach((line, place) => record(line, statusAt(place)));

  // The job may have been about other sites, or about some faults only.
  const isUnlisted = (line: number): boolean =>
    faults.isOpen(pinFaultOf(protocol, line)) && !statuses.has(pinFaultOf(protocol, line));
  let unlisted = lineFaults(protocol.circuit, "pins").filter(isUnlisted);
  for (const group of applied?.groups ?? []) {
    if (unlisted.length === 0 || setsControls(group)) continue;
    const { firstPair } = await gradeLineFaults(group.capture.circuit, group.pairs, {
      ...job.run,
      model,
      maskOutputs: group.maskOutputs,
      unobserved: group.unobserved,
      maskOf: model === "transition" ? group.maskOf : undefined,
      faults: unlisted,
    });
    unlisted.forEach((line, at) => firstPair[at] >= 0 && record(line, "detected"));
    unlisted = unlisted.filter((_, at) => firstPair[at] < 0);
  }
  for (const line of unlisted) record(line, "undetected");
  return statuses;
}

function counted(protocol: Protocol, faults: PinFaults, cause: (fault: PinFaultId) => LossCause): Signoff {
  const byCause = new Map<string, number>();
  const bySource = new Map<string, number>();
  const lines = sourceLines(faults.flat);
  const sourceOf = (fault: PinFaultId): string | undefined => lines.get(faults.pinOf(fault).instance ?? -1);
  const modules = new Map<string, Record<"faults" | "detected" | "redundant", number>>();
  const whole = { faults: 0, detected: 0, redundant: 0 };

  for (const fault of faults) {
    const [status, name] = [faults.statusOf(fault), faults.moduleOf(fault)];
    if (!modules.has(name)) modules.set(name, { faults: 0, detected: 0, redundant: 0 });
    for (const counts of [whole, modules.get(name)!]) {
      counts.faults++;
      if (status) counts[status]++;
    }
    if (status) continue;

    byCause.set(cause(fault), (byCause.get(cause(fault)) ?? 0) + 1);
    const source = sourceOf(fault);
    if (source) bySource.set(source, (bySource.get(source) ?? 0) + 1);
  }

  const figures = (counts: typeof whole): Omit<ModuleCoverage, "module"> => {
    const [all, detected, redundant] = [counts.faults, counts.detected, counts.redundant].map(BigInt);
    return { faults: all, detected, redundant, coverage: coverage(detected, all - redundant) };
  };
  const worstFirst = (losses: Iterable<[string, number]>): Record<string, bigint> =>
    Object.fromEntries(
      [...losses]
        .filter(([, lost]) => lost > 0)
        .sort((a, b) => b[1] - a[1])
        .map(([name, lost]) => [name, BigInt(lost)]),
    );

  return {
    ...figures(whole),
    byCause: worstFirst(byCause),
    bySource: worstFirst(bySource),
    byModule: worstFirst(
      [...modules].map(([name, counts]) => [name, counts.faults - counts.detected - counts.redundant]),
    ),
    modules: [...modules].map(([module, counts]) => ({ module, ...figures(counts) })),
    verdictOf(line) {
      const fault = pinFaultOf(protocol, line);
      return faults.pins.has(fault >> 1)
        ? [faults.statusOf(fault) ?? cause(fault), faults.moduleOf(fault)]
        : undefined;
    },
    *rows(): Generator<CsvCell[], void> {
      for (const fault of faults) {
        const status = faults.statusOf(fault);
        yield [
          status ?? "lost",
          ...faults.nameOf(fault),
          status ? undefined : cause(fault),
          faults.moduleOf(fault),
          sourceOf(fault),
        ];
      }
    },
  };
}
