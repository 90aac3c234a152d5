// Transition and stuck-at faults.
import type { LineClassification, SmallDelayCoverage } from "@atspeed/atpg-tdf";
import { type Circuit, InputError, type Pair } from "@atspeed/circuit";
import {
  gradeLineFaults,
  type LineGrade,
  lineFaultId,
  lineFaultOf,
  lineFaults,
  type LineModel,
  type LineOptions,
  type Sites,
} from "@atspeed/fault-sim";
import { CircuitNames } from "@atspeed/netlist-io";
import {
  type CsvCell,
  describeFault,
  type ListedFault,
  parseFaultList,
  type TestGroup,
  writeFaultList,
} from "@atspeed/pattern-io";
import type { Section } from "@atspeed/report";
import type { Chip } from "../chip/chip.js";
import { curveOfGrade } from "../faults/curve.js";
import type { FaultModel, Request } from "../faults/model.js";
import { contentOf, fileOf } from "../job/input.js";
import { refuseTogether } from "../job/options.js";
import { percent, type Summary } from "../job/summary.js";
import { signoffComments } from "../signoff/summary.js";
import { capturesOf, groupOf, hasChains, setsControls } from "../tests/captures.js";
import { loadObedientTests, type StreamedGroups } from "../tests/checked.js";
import { captureTiming, maskedTests } from "../timing/masks.js";
import { onUntimedPathsOnly } from "../timing/untimed-faults.js";
import { beyondLaunch, capturesFor, classifyInTurn, Tally } from "./line-captures.js";
import { listedModel, type Verdicts } from "./listed.js";
import { verifying } from "./verify.js";

/** Grading has no use for the solver, and starts sooner without it. */
const generator = (): Promise<typeof import("@atspeed/atpg-tdf")> => import("@atspeed/atpg-tdf");

export function lineModel(model: LineModel): FaultModel {
  function engineOptions(
    { engine, options, chip }: Request,
    list: Int32Array,
  ): LineOptions & Request["engine"] {
    const required = chip.protocol?.required.length ? chip.protocol.required : undefined;
    return { ...engine, model, faults: list, detections: options.detections, required };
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
    const timing = captureTiming(request.chip, request.mode.launch);
    return (await generator()).gradeSmallDelays(circuit, pairs, {
      ...engineOptions(request, list),
      delays,
      timing,
    });
  }

  async function delaySections(
    request: Request,
    faults: Int32Array,
    groups: readonly TestGroup[],
    besidePlain: boolean,
  ): Promise<Section[]> {
    if (model !== "transition" || !(request.options.timingAware || request.chip.delays)) return [];
    const { caughtDelaySections } = await import("../timing/line-sections.js");
    return caughtDelaySections(request, groups, { ...engineOptions(request, faults), faults }, besidePlain);
  }

  return listedModel({
    faults({ chip, options: { faults, sites, minSignoff } }) {
      if (minSignoff !== undefined && !chip.circuit.cells)
        throw new InputError("only a netlist of cells has a sign-off coverage", "Use `minCoverage`");
      if (faults === undefined) return allFaults(chip, sites);

      const circuit = chip.protocol?.circuit ?? chip.circuit;
      const listed = parseFaultList(contentOf(faults), circuit, { model, file: fileOf(faults) });
      return Int32Array.from(listed, (fault) => lineFaultId(circuit, fault));
    },

    async classify(request, list) {
      const { classifyLineFaults } = await generator();
      const launches = request.mode.inputLaunch ? [false, true] : [undefined];
      const ways = capturesFor(request).flatMap(({ circuit }) =>
        launches.map(
          (holdState) =>
            (faults: Int32Array): Promise<LineClassification> =>
              verifying(request, (verify) =>
                classifyLineFaults(circuit, { ...engineOptions(request, faults), holdState, verify }),
              ),
        ),
      );
      const statusAt = ways.length === 1 ? (await ways[0](list)).statusOf : await classifyInTurn(list, ways);
      const isBeyond = beyondLaunch(request.chip, request.vectors === 2 ? request.mode.launch : "static");
      const isUntimed = onUntimedPathsOnly(request, request.chip.protocol?.circuit ?? request.chip.circuit);
      const isBlockedByTiming = (place: number): boolean =>
        statusAt(place) === "testable" && isUntimed(list[place]);
      return {
        statusAt: (place) =>
          isBeyond(list[place]) || isBlockedByTiming(place) ? "blocked" : statusAt(place),
        isBlockedByTiming,
      };
    },

    async generate(request, list) {
      const { chip, mode, job, vectors, options } = request;
      const { generateLineTests, generateTimingAwareTests, generateWithInputLaunch } = await generator();
      refuseTogether({ ...options, inputLaunch: mode.inputLaunch }, "inputLaunch", ["topUp", "timingAware"]);
      const { pairs: given, otherGroups = [] } =
        options.topUp === undefined ? {} : await loadObedientTests(options.topUp, request, { vectors });

      let smallDelays: SmallDelayCoverage | undefined;
      const generateOnce: typeof generateLineTests = async (circuit, search) => {
        if (!options.timingAware)
          return (mode.inputLaunch ? generateWithInputLaunch : generateLineTests)(circuit, search);
        const timing = captureTiming(chip, mode.launch);
        const timed = await generateTimingAwareTests(circuit, { ...search, delays: chip.delays, timing });
        smallDelays = timed.smallDelays;
        return timed;
      };
      const generate: typeof generateLineTests = (circuit, search) =>
        verifying(request, (verify) => generateOnce(circuit, { ...search, verify }));

      const search = engineOptions(request, list);
      const tally = new Tally(request, list, options.detections);
      const captures = capturesFor(request);
      // Given tests pulse all clocks. Where the new ones do too, the engine can count them and build on them.
      const { main } = capturesOf(chip);
      const existing = captures.length === 1 && captures[0].circuit === main.circuit ? given : undefined;
      for (const group of otherGroups) await tally.addGiven(group, search);
      if (given && !existing)
        await tally.addGiven(groupOf(main, { pairs: given, mode, isStatic: vectors === 1 }), search);
      for (const capture of captures) await tally.addGenerated(capture, { ...search, existing }, generate);

      const { groups, grade, statusAt, isBlockedByTiming } = tally;
      const pairs = groups.flatMap((group) => group.pairs);
      const before = otherGroups.reduce((sum, group) => sum + group.pairs.length, given?.length ?? 0);
      if (given) job.note(`${pairs.length - before} tests were added to the ${before} given.`);
      const applied = { groups, chainTest: hasChains(chip) };
      return {
        pairs,
        applied,
        grade,
        statusAt,
        isBlockedByTiming,
        details: detailsOf(request, grade, smallDelays),
        sections: () => delaySections(request, list, groups, !!options.timingAware),
      };
    },

    async grade(request, list, pairs, given) {
      const { chip, mode, vectors, options } = request;
      const capture =
        mode.launch === "enhanced" && vectors === 2 ? capturesFor(request)[0] : capturesOf(chip).main;
      const tests: StreamedGroups = given ?? {
        groups: [groupOf(capture, { pairs, mode, isStatic: vectors === 1 })],
        chainTest: hasChains(chip),
      };

      const tally = new Tally(request, list, options.detections);
      for await (const read of tests.stream ?? tests.groups) {
        const [group] = maskedTests(chip, { groups: [read] }).groups;
        // The tally must not keep a file that is too large to hold.
        tally.groups.length = 0;
        const launches = vectors === 1 || group.launch !== "static";
        if (launches && !setsControls(group)) await tally.addGiven(group, engineOptions(request, list));
      }
      const { grade } = tally;
      const smallDelays = options.timingAware ? await gradeSmallDelays(request, list, pairs) : undefined;
      const sections = tests.stream
        ? undefined
        : (): Promise<Section[]> => delaySections(request, list, tests.groups, false);
      return {
        grade,
        applied: maskedTests(chip, tests),
        details: detailsOf(request, grade, smallDelays),
        sections,
      };
    },

    graderOfBatches(request) {
      const { chip, options } = request;
      // Sign-off goes back to the tests for whatever pins are not in the list.
      const needsTestsAgain =
        hasChains(chip) ||
        (chip.circuit.cells && (options.faults !== undefined || options.sites === "lines"));
      if (options.timingAware || needsTestsAgain || chip.timing) return undefined;
      return async (list, batches) => {
        const grade = await gradeLineFaults(chip.circuit, batches, engineOptions(request, list));
        return { grade, details: detailsOf(request, grade) };
      };
    },

    async signOff(request, list, verdicts, extend) {
      if (!request.chip.circuit.cells || !request.chip.protocol) return verdicts;
      const { signOff } = await import("../signoff/signoff.js");
      // Whoever lists faults wants tests for those alone.
      const addsTests = extend && request.options.faults === undefined;
      return { ...verdicts, ...(await signOff(request, { ...verdicts, model, list }, addsTests)) };
    },

    namer,

    statusList(circuit, list, { statusAt, grade, signoff }) {
      function* rows(): Generator<CsvCell[], void> {
        const wordsFor = namer(circuit);
        for (const [place, fault] of list.entries()) {
          const firstPair = grade ? [grade.firstPair[place] + 1 || undefined] : [];
          yield [
            statusAt(place),
            ...wordsFor(fault),
            ...firstPair,
            ...(signoff ? (signoff.verdictOf(fault) ?? [undefined, undefined]) : []),
          ];
        }
      }
      const more = [...(grade ? ["first_pair"] : []), ...(signoff ? ["signoff", "module"] : [])];
      return { columns: ["status", "fault", "site", "name", ...more], rows: rows() };
    },

    *faultList(circuit, list, verdicts) {
      yield* writeFaultList(circuit, model, withStatuses(circuit, list, verdicts));
      if (verdicts.signoff) yield* signoffComments(verdicts.signoff);
    },
  });
}

/** Those of the whole chip, whichever capture tests them. */
function allFaults({ circuit, protocol }: Chip, sites?: Sites): Int32Array {
  const whole = protocol?.circuit ?? circuit;
  const all = lineFaults(whole, sites);
  return protocol?.madeUpNets.size
    ? all.filter((fault) => !protocol.madeUpNets.has(lineFaultOf(whole, fault).net))
    : all;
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
      ["  proved", smallDelays && !smallDelays.exact ? percent(smallDelays.provedCoverage) : undefined],
    ],
  };
}
