// Slow gates and resistive opens, seen in the supply current.
import type { Circuit } from "@atspeed/circuit";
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
import type { CsvCell } from "@atspeed/pattern-io";
import type { FaultModel, Request } from "../faults/model.js";
import type { Summary } from "../job/summary.js";
import { listedModel } from "./listed.js";
import { faultsInRows } from "./status-rows.js";

export function iddtLineModel(model: IddtModel): FaultModel {
  function engineOptions(
    { engine, options }: Request,
    list: Int32Array,
  ): IddtFaultOptions & Request["engine"] {
    return { ...engine, model, faults: list, rule: options.detectionRule };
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
    faults({ chip: { circuit }, options: { faults } }) {
      const all = iddtFaults(circuit, model);
      return faults === undefined ? all : Int32Array.from(faultsInRows(faults, [...all], namer(circuit)));
    },

    async classify(request, list) {
      const { status } = await classifyIddtFaults(request.chip.circuit, engineOptions(request, list));
      return { statusAt: (place) => status[place], details: detailsOf(request) };
    },

    async generate(request, list) {
      const search = { ...engineOptions(request, list), procedure: request.options.procedure };
      const { patterns: pairs, status } = await generateIddtTests(request.chip.circuit, search);
      return { pairs, statusAt: (place) => status[place], details: detailsOf(request) };
    },

    async grade(request, list, pairs) {
      const grade = await gradeIddtFaults(request.chip.circuit, pairs, engineOptions(request, list));
      return { grade, details: detailsOf(request) };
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
