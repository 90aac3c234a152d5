// Slow gates and resistive opens, seen in the supply current. Each way of applying tests to the chip gets the faults
// that those before it left.
import type { Circuit, Pair } from "@atspeed/circuit";
import { lineFaultOf } from "@atspeed/fault-sim";
import {
  classifyIddtFaults,
  generateIddtTests,
  gradeIddtFaults,
  type IddtFaultOptions,
  iddtFaults,
  type IddtModel,
} from "@atspeed/iddt-sim";
import { CircuitNames } from "@atspeed/netlist-io";
import type { CsvCell, TestedDesign, TestGroup } from "@atspeed/pattern-io";
import type { FaultStatus } from "../faults/counts.js";
import type { FaultModel, Request } from "../faults/model.js";
import type { Summary } from "../job/summary.js";
import { capturesOf, groupOf, hasChains, setsControls } from "../tests/captures.js";
import { beyondLaunch, capturesFor } from "./line-captures.js";
import { listedModel } from "./listed.js";
import { faultsInRows } from "./status-rows.js";

/** Gives a status to each of the faults, under a capture with or without its launch clock. */
type Attempt = (
  capture: TestedDesign,
  faults: Int32Array,
  holdState: boolean,
) => Promise<readonly FaultStatus[]>;

/** A fault is untestable only if it is so in every way. */
async function inEveryWay(request: Request, list: Int32Array, attempt: Attempt): Promise<FaultStatus[]> {
  const { launch, inputLaunch } = request.mode;
  const statuses = new Array<FaultStatus>(list.length).fill("untestable");
  for (const capture of capturesFor(request)) {
    const isBeyond = beyondLaunch(capture, launch);
    list.forEach((fault, place) => isBeyond(fault) && (statuses[place] = "blocked"));

    for (const holdState of inputLaunch ? [false, true] : [false]) {
      const left = [...list.keys()].filter((place) => ["untestable", "aborted"].includes(statuses[place]));
      const found = await attempt(
        capture,
        Int32Array.from(left, (place) => list[place]),
        holdState,
      );
      left.forEach((place, at) => found[at] !== "untestable" && (statuses[place] = found[at]));
    }
  }
  return statuses;
}

export function iddtLineModel(model: IddtModel): FaultModel {
  function engineOptions(
    { chip, engine, options }: Request,
    list: Int32Array,
  ): IddtFaultOptions & Request["engine"] {
    return { ...engine, model, faults: list, rule: options.detectionRule, required: chip.protocol?.required };
  }

  function namer(circuit: Circuit): (fault: number) => string[] {
    const names = new CircuitNames(circuit);
    return (fault) => {
      const { net, pin, endpoint, value } = lineFaultOf(circuit, fault);
      if (model === "gate") return [names.net(net), value ? "slow-to-fall" : "slow-to-rise"];
      if (pin !== undefined) return [names.net(net), names.pin(pin)];
      return [names.net(net), endpoint === undefined ? "stem" : names.endpoint(endpoint)];
    };
  }

  return listedModel({
    faults({ chip: { circuit: main, protocol }, options: { faults } }) {
      const circuit = protocol?.circuit ?? main;
      const isReal = (fault: number): boolean => !protocol?.madeUpNets.has(lineFaultOf(circuit, fault).net);
      const all = iddtFaults(circuit, model).filter(isReal);
      return faults === undefined ? all : Int32Array.from(faultsInRows(faults, [...all], namer(circuit)));
    },

    async classify(request, list) {
      const statuses = await inEveryWay(request, list, async ({ circuit }, faults, holdState) => {
        return (await classifyIddtFaults(circuit, { ...engineOptions(request, faults), holdState })).status;
      });
      return { statusAt: (place) => statuses[place], details: detailsOf(request) };
    },

    async generate(request, list) {
      const { chip, mode, options } = request;
      const found = new Map<TestedDesign, readonly Pair[]>();
      const statuses = await inEveryWay(request, list, async (capture, faults, holdState) => {
        const search = { ...engineOptions(request, faults), holdState, procedure: options.procedure };
        const { patterns, status } = await generateIddtTests(capture.circuit, search);
        found.set(capture, [...(found.get(capture) ?? []), ...patterns]);
        return status;
      });

      const groups = Array.from(found, ([capture, pairs]) =>
        groupOf(capture, { pairs, mode, isStatic: false }),
      );
      return {
        pairs: groups.flatMap((group) => group.pairs),
        applied: { groups, chainTest: hasChains(chip) },
        statusAt: (place) => statuses[place],
        details: detailsOf(request),
      };
    },

    async grade(request, list, pairs, applied) {
      const { chip, mode } = request;
      const capture = mode.launch === "enhanced" ? capturesFor(request)[0] : capturesOf(chip).main;
      const groups: readonly TestGroup[] = applied?.groups ?? [
        groupOf(capture, { pairs, mode, isStatic: false }),
      ];

      const firstPair = new Int32Array(list.length).fill(-1);
      let pairsGraded = 0;
      for (const group of groups.filter((each) => each.launch !== "static" && !setsControls(each))) {
        const isBeyond = beyondLaunch(group.capture, group.launch);
        const left = [...list.keys()].filter((place) => firstPair[place] < 0 && !isBeyond(list[place]));
        const faults = Int32Array.from(left, (place) => list[place]);
        const grade = await gradeIddtFaults(
          group.capture.circuit,
          group.pairs,
          engineOptions(request, faults),
        );
        grade.firstPair.forEach((pair, at) => pair >= 0 && (firstPair[left[at]] = pairsGraded + pair));
        pairsGraded += grade.pairsGraded;
      }
      return { grade: { firstPair, pairsGraded }, details: detailsOf(request) };
    },

    namer,

    statusList(circuit, list, { statusAt, grade }) {
      function* rows(): Generator<CsvCell[], void> {
        const wordsFor = namer(circuit);
        for (const [place, fault] of list.entries()) {
          const firstPair = grade ? [grade.firstPair[place] + 1 || ""] : [];
          yield [...wordsFor(fault), statusAt(place), ...firstPair];
        }
      }
      const naming = model === "gate" ? ["gate", "fault"] : ["net", "branch"];
      return { columns: [...naming, "status", ...(grade ? ["first pair"] : [])], rows: rows() };
    },
  });
}

function detailsOf({ options: { detectionRule = "switching" } }: Request): Summary {
  return { json: { detectionRule }, rows: [["Detection rule", detectionRule]] };
}
