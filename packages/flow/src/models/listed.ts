// The one driver of the models whose faults can be listed. Such a model says which faults there are and calls its
// engines. The driver tells blocked faults from untestable ones, counts the statuses, samples for an estimate,
// and draws the coverage curve.
import type { Circuit, Pair } from "@atspeed/circuit";
import type { SamplingOptions } from "@atspeed/coverage-estimate";
import { lineFaultOf } from "@atspeed/fault-sim";
import type { TestSet as AppliedTests } from "@atspeed/pattern-io";
import type { Section } from "@atspeed/report";
import { netsInBlock } from "../faults/block.js";
import { withBlocked } from "../faults/blocked.js";
import { countsOf, type FaultCounts, type FaultStatus } from "../faults/counts.js";
import { curveOfGrade, type FirstDetections } from "../faults/curve.js";
import type {
  Batches,
  Fault,
  FaultModel,
  Findings,
  ModelEstimate,
  Request,
  StatusList,
} from "../faults/model.js";
import type { Summary } from "../job/summary.js";
import { coverageSection } from "../report/sections.js";
import type { Signoff } from "../signoff/summary.js";

/** The status of the fault at a place in the list. */
type StatusAt = (place: number) => FaultStatus;

/** What an engine has found about a list of faults. */
export interface Verdicts {
  readonly statusAt: StatusAt;
  readonly isBlockedByTiming?: (place: number) => boolean;
  /** Present if tests were simulated against the whole list. */
  readonly grade?: FirstDetections;
  /** What the model adds to the summary. */
  readonly details?: Summary;
  /** What it adds to the report. */
  readonly sections?: () => Promise<readonly Section[]>;
  /** How the tests are applied, where the model tells captures apart. */
  readonly applied?: AppliedTests;
  readonly signoff?: Signoff;
}

type Graded = Pick<Verdicts, "details" | "sections" | "applied"> & { readonly grade: FirstDetections };

/** A list holds faults by the ids of `lineFaultId`. */
interface ListedModel {
  /** Those that the request is about. */
  faults(request: Request): Int32Array;
  classify(request: Request, list: Int32Array): Promise<Verdicts>;
  generate(request: Request, list: Int32Array): Promise<Verdicts & { readonly pairs: readonly Pair[] }>;
  grade(request: Request, list: Int32Array, pairs: readonly Pair[], applied?: AppliedTests): Promise<Graded>;
  /** Adds the sign-off coverage, where the chip has one, and with `extend`, the tests that only it needs. */
  signOff?(request: Request, list: Int32Array, verdicts: Verdicts, extend: boolean): Promise<Verdicts>;
  graderOfBatches?(request: Request): ((list: Int32Array, batches: Batches) => Promise<Graded>) | undefined;
  /** Returns the function that gives the words for a fault. */
  namer(circuit: Circuit): (fault: number) => readonly string[];
  statusList(circuit: Circuit, list: Int32Array, verdicts: Verdicts): StatusList;
  faultList?(circuit: Circuit, list: Int32Array, verdicts: Verdicts): Iterable<string>;
}

export function listedModel(model: ListedModel): FaultModel {
  return {
    async classify(request) {
      const list = model.faults(request);
      return findingsOf(model, request, list, await classify(model, request, list));
    },

    async generate(request) {
      const list = model.faults(request);
      const { pairs, ...found } = await model.generate(request, list);
      const sorted = await sortOutBlocked(model, request, list, found);
      const verdicts = (await model.signOff?.(request, list, sorted, true)) ?? sorted;
      const findings = findingsOf(model, request, list, verdicts);
      const { total, untargeted } = findings.counts;

      const gradeToTheEnd = async (): Promise<FirstDetections> => {
        const engine = { ...request.engine, signal: undefined };
        return (await model.grade({ ...request, engine }, list, pairs, found.applied)).grade;
      };
      return {
        ...findings,
        pairs,
        applied: verdicts.applied,
        targeted: total - untargeted,
        sections: async () => [
          coverageSection(curveOfGrade(verdicts.grade ?? (await gradeToTheEnd()))),
          ...((await verdicts.sections?.()) ?? []),
        ],
      };
    },

    async grade(request, pairs, applied) {
      const list = model.faults(request);
      return findingsOfGrade(model, request, list, await model.grade(request, list, pairs, applied));
    },

    graderOfBatches(request) {
      const gradeBatches = model.graderOfBatches?.(request);
      if (!gradeBatches) return undefined;
      return async (batches) => {
        const list = model.faults(request);
        return findingsOfGrade(model, request, list, await gradeBatches(list, batches));
      };
    },

    estimate: (...given) => estimate(model, ...given),
  };
}

async function classify(model: ListedModel, request: Request, list: Int32Array): Promise<Verdicts> {
  return sortOutBlocked(model, request, list, await model.classify(request, list));
}

async function sortOutBlocked(
  model: ListedModel,
  request: Request,
  list: Int32Array,
  found: Verdicts,
): Promise<Verdicts> {
  return { ...found, statusAt: await withBlocked(request, list, found.statusAt, model.classify.bind(model)) };
}

function countStatuses(length: number, statusAt: StatusAt): FaultCounts {
  const tally = new Map<FaultStatus, number>();
  for (let place = 0; place < length; place++) {
    const status = statusAt(place);
    tally.set(status, (tally.get(status) ?? 0) + 1);
  }

  const known = Object.fromEntries([...tally].map(([status, count]) => [status, BigInt(count)]));
  return countsOf(BigInt(length), known, "untargeted");
}

function findingsOf(model: ListedModel, { chip }: Request, list: Int32Array, verdicts: Verdicts): Findings {
  const { circuit } = chip;
  const { statusAt, isBlockedByTiming, details, signoff } = verdicts;
  const placeOf = (fault: Fault): number => {
    if (typeof fault === "number" && list[fault] !== undefined) return fault;
    throw new RangeError(`A fault of this model is a place in its list, from 0 to ${list.length - 1}.`);
  };

  let wordsFor: ReturnType<ListedModel["namer"]> | undefined;
  return {
    counts: countStatuses(list.length, statusAt),
    blockedByTiming: isBlockedByTiming && BigInt(list.filter((_, place) => isBlockedByTiming(place)).length),
    signoff,
    statusOf: (fault) => statusAt(placeOf(fault)),
    nameOf: (fault) => (wordsFor ??= model.namer(circuit))(list[placeOf(fault)]).join(" "),
    details: details && (() => details),
    statusList: () => model.statusList(circuit, list, verdicts),
    faultList: model.faultList?.bind(model, circuit, list, verdicts),
  };
}

async function findingsOfGrade(
  model: ListedModel,
  request: Request,
  list: Int32Array,
  graded: Graded,
): Promise<Findings> {
  const { grade } = graded;
  if (request.engine.signal?.aborted) request.job.note(`the first ${grade.pairsGraded} tests were graded.`);

  const statusAt: StatusAt = (place) => (grade.firstPair[place] < 0 ? "undetected" : "detected");
  const verdicts = { ...graded, statusAt };
  return {
    ...findingsOf(model, request, list, (await model.signOff?.(request, list, verdicts, false)) ?? verdicts),
    sections: async () => [coverageSection(curveOfGrade(grade)), ...((await graded.sections?.()) ?? [])],
  };
}

async function estimate(
  model: ListedModel,
  request: Request,
  pairs: readonly Pair[],
  sampling: SamplingOptions,
  applied?: AppliedTests,
): Promise<ModelEstimate> {
  const { estimateListCoverage } = await import("@atspeed/coverage-estimate");
  const { chip, options, engine } = request;
  const list = inBlock(chip.circuit, model.faults(request), options.block);
  const { firstPair } = (await model.grade(request, list, pairs, applied)).grade;

  const places = [...list.keys()];
  const isDetected = (place: number): boolean => firstPair[place] >= 0;
  const decide = async (some: readonly number[]): Promise<("testable" | "untestable" | "aborted")[]> => {
    const { statusAt } = await classify(
      model,
      request,
      Int32Array.from(some, (place) => list[place]),
    );
    // What is decided first is what is easy, so half a round would bias the sample.
    if (engine.signal?.aborted) return [];
    // A blocked fault counts against the coverage, as a testable one does.
    return some
      .map((_, at) => statusAt(at))
      .map((status) => (status === "blocked" ? "testable" : status))
      .map((status) => (status === "testable" || status === "untestable" ? status : "aborted"));
  };

  const estimated = await estimateListCoverage(
    { faults: places, isDetected, decide },
    { ...engine, ...sampling },
  );
  return { ...estimated, faults: BigInt(list.length), detected: BigInt(places.filter(isDetected).length) };
}

/** A fault lies where its net is driven, or on a gate's input, where that gate is. */
function inBlock(circuit: Circuit, list: Int32Array, block: string | undefined): Int32Array {
  if (block === undefined) return list;
  const nets = new Set(netsInBlock(circuit, block));
  return list.filter((fault) => {
    const { net, pin } = lineFaultOf(circuit, fault);
    return nets.has(pin === undefined ? net : circuit.pinGate[pin]);
  });
}
