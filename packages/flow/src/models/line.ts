// Transition and stuck-at faults.
import type { SmallDelayCoverage } from "@atspeed/atpg-tdf";
import type { Circuit, Pair } from "@atspeed/circuit";
import {
  gradeLineFaults,
  type LineGrade,
  lineFaultId,
  lineFaultOf,
  lineFaults,
  type LineModel,
  type LineOptions,
} from "@atspeed/fault-sim";
import { CircuitNames } from "@atspeed/netlist-io";
import {
  type CsvCell,
  describeFault,
  type ListedFault,
  parseFaultList,
  writeFaultList,
} from "@atspeed/pattern-io";
import { curveOfGrade } from "../faults/curve.js";
import type { FaultModel, Request } from "../faults/model.js";
import { contentOf, fileOf } from "../job/input.js";
import { refuseTogether } from "../job/options.js";
import { percent, type Summary } from "../job/summary.js";
import { loadObedientTests } from "../tests/checked.js";
import { listedModel, type Verdicts } from "./listed.js";

/** Grading has no use for the solver, and starts sooner without it. */
const generator = (): Promise<typeof import("@atspeed/atpg-tdf")> => import("@atspeed/atpg-tdf");

export function lineModel(model: LineModel): FaultModel {
  function engineOptions({ engine, options }: Request, list: Int32Array): LineOptions & Request["engine"] {
    return { ...engine, model, faults: list, detections: options.detections };
  }

  function namer(circuit: Circuit): (fault: number) => string[] {
    const names = new CircuitNames(circuit);
    return (fault) => describeFault(names, model, lineFaultOf(circuit, fault));
  }

  async function gradeSmallDelays(
    request: Request,
    list: Int32Array,
    pairs: readonly Pair[],
  ): Promise<SmallDelayCoverage | undefined> {
    const { circuit, delays } = request.chip;
    return (await generator()).gradeSmallDelays(circuit, pairs, { ...engineOptions(request, list), delays });
  }

  return listedModel({
    faults({ chip: { circuit }, options: { faults, sites } }) {
      if (faults === undefined) return lineFaults(circuit, sites);
      const listed = parseFaultList(contentOf(faults), circuit, { model, file: fileOf(faults) });
      return Int32Array.from(listed, (fault) => lineFaultId(circuit, fault));
    },

    async classify(request, list) {
      const { classifyLineFaults } = await generator();
      const { statusOf } = await classifyLineFaults(request.chip.circuit, engineOptions(request, list));
      return { statusAt: statusOf };
    },

    async generate(request, list) {
      const { chip, mode, job, vectors, options } = request;
      const { generateLineTests, generateTimingAwareTests, generateWithInputLaunch } = await generator();
      refuseTogether({ ...options, inputLaunch: mode.inputLaunch }, "inputLaunch", ["topUp", "timingAware"]);
      const existing =
        options.topUp === undefined ? undefined : await loadObedientTests(options.topUp, request, vectors);

      const search = { ...engineOptions(request, list), existing };
      const generate = mode.inputLaunch ? generateWithInputLaunch : generateLineTests;
      const timed = options.timingAware
        ? await generateTimingAwareTests(chip.circuit, { ...search, delays: chip.delays })
        : undefined;
      const { patterns: pairs, grade, statusOf } = timed ?? (await generate(chip.circuit, search));

      if (existing)
        job.note(`${pairs.length - existing.length} tests were added to the ${existing.length} given.`);
      return { pairs, grade, statusAt: statusOf, details: detailsOf(request, grade, timed?.smallDelays) };
    },

    async grade(request, list, pairs) {
      const grade = await gradeLineFaults(request.chip.circuit, pairs, engineOptions(request, list));
      const smallDelays = request.options.timingAware
        ? await gradeSmallDelays(request, list, pairs)
        : undefined;
      return { grade, details: detailsOf(request, grade, smallDelays) };
    },

    graderOfBatches(request) {
      if (request.options.timingAware) return undefined;
      return async (list, batches) => {
        const grade = await gradeLineFaults(request.chip.circuit, batches, engineOptions(request, list));
        return { grade, details: detailsOf(request, grade) };
      };
    },

    namer,

    statusList(circuit, list, { statusAt, grade }) {
      function* rows(): Generator<CsvCell[], void> {
        const wordsFor = namer(circuit);
        for (const [place, fault] of list.entries()) {
          const firstPair = grade ? [grade.firstPair[place] + 1 || undefined] : [];
          yield [statusAt(place), ...wordsFor(fault), ...firstPair];
        }
      }
      return { columns: ["status", "fault", "site", "name", ...(grade ? ["first_pair"] : [])], rows: rows() };
    },

    faultList: (circuit, list, verdicts) =>
      writeFaultList(circuit, model, withStatuses(circuit, list, verdicts)),
  });
}

function* withStatuses(
  circuit: Circuit,
  list: Int32Array,
  { statusAt }: Verdicts,
): Generator<ListedFault & { status: string }, void> {
  for (const [place, fault] of list.entries())
    yield { ...lineFaultOf(circuit, fault), status: statusAt(place) };
}

function detailsOf({ options }: Request, grade: LineGrade, smallDelays?: SmallDelayCoverage): Summary {
  const { detections } = options;
  const detectedNTimes =
    detections && BigInt(grade.timesDetected.filter((times) => times >= detections).length);
  const bound = smallDelays?.exact ? "" : "at most ";

  return {
    json: { detectedNTimes, smallDelays, curve: curveOfGrade(grade) },
    rows: [
      [`Detected ${detections} times`, detectedNTimes],
      ["On a testable path", smallDelays?.onTestablePaths],
      ["  detected along the longest", smallDelays?.onLongestPath],
      ["Small-delay coverage", smallDelays && `${bound}${percent(smallDelays.coverage)}`],
    ],
  };
}
