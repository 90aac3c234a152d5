import { InputError, type Pair } from "@atspeed/circuit";
import { gradeLineFaults, type LineModel, type LineOptions } from "@atspeed/fault-sim";
import type { FaultModel, Grading, ModelRequest } from "../faults/model.js";
import type { LineFlags } from "../flags/line.js";
import { note } from "../frame/terminal.js";
import { chosenFaults, reportFaults } from "./fault-lists.js";
import { gradeFigures } from "./figures.js";

/** `grade` has no use for the solver, and starts sooner without it. */
const generator = (): Promise<typeof import("@atspeed/atpg-tdf")> => import("@atspeed/atpg-tdf");

function optionsOf(
  model: LineModel,
  { design, options, flags }: ModelRequest<LineFlags>,
): LineOptions & typeof options {
  if (flags.timingAware && model !== "transition") {
    throw new InputError("--timing-aware does not apply to stuck-at faults", "Give --model transition");
  }
  return { ...options, model, faults: chosenFaults(design.circuit, model, flags), detections: flags.nDetect };
}

async function grade(
  model: LineModel,
  request: ModelRequest<LineFlags>,
  patterns: readonly Pair[] | AsyncIterable<readonly Pair[]>,
): Promise<Grading> {
  const { design, flags } = request;
  const options = { ...optionsOf(model, request), delays: design.delays };
  const graded = await gradeLineFaults(design.circuit, patterns, options);
  if (options.signal?.aborted) note(`the first ${graded.pairsGraded} tests were graded.`);
  const smallDelays =
    flags.timingAware && "length" in patterns
      ? await (await generator()).gradeSmallDelays(design.circuit, patterns, options)
      : undefined;
  const statusOf = (at: number): string => (graded.firstPair[at] < 0 ? "undetected" : "detected");
  return {
    ...{ faults: graded.faults, detected: graded.detected },
    ...gradeFigures(graded, flags.nDetect, smallDelays),
    statusList: reportFaults(design.circuit, model, flags, { ...graded, statusOf }),
  };
}

export function lineModel(model: LineModel): FaultModel<LineFlags> {
  const vectors = model === "stuck-at" ? 1 : 2;
  return {
    vectors,

    async classify(request) {
      const { circuit } = request.design;
      const result = await (await generator()).classifyLineFaults(circuit, optionsOf(model, request));
      return { ...result, statusList: reportFaults(circuit, model, request.flags, result) };
    },

    async atpg(request) {
      const { design, flags } = request;
      const { generateLineTests, generateTimingAwareTests, generateWithInputLaunch } = await generator();
      const { loadGivenTests } = await import("../patterns/load.js");
      const given =
        flags.topUp === undefined
          ? undefined
          : await loadGivenTests(flags.topUp, design, request.options, vectors);
      const options = { ...optionsOf(model, request), existing: given };
      const generate = request.options.inputLaunch ? generateWithInputLaunch : generateLineTests;
      const timed = flags.timingAware
        ? await generateTimingAwareTests(design.circuit, { ...options, delays: design.delays })
        : undefined;
      const { patterns, faults, grade, statusOf } = timed ?? (await generate(design.circuit, options));
      if (given) note(`${patterns.length - given.length} tests were added to the ${given.length} given.`);
      return {
        ...{ ...faults, faults: faults.total, targeted: faults.total, patterns },
        ...gradeFigures(grade, flags.nDetect, timed?.smallDelays),
        statusList: reportFaults(design.circuit, model, flags, { ...grade, statusOf }),
      };
    },

    grade: (request, patterns) => grade(model, request, patterns),
    graderOfBatches: (request) =>
      request.flags.timingAware ? undefined : (batches) => grade(model, request, batches),
  };
}
