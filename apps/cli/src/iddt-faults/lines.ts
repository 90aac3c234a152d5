import type { Circuit } from "@atspeed/circuit";
import { lineFaultOf } from "@atspeed/fault-sim";
import { classifyIddtFaults, generateIddtTests, gradeIddtFaults, type IddtModel } from "@atspeed/iddt-sim";
import { CircuitNames } from "@atspeed/netlist-io";
import type { Estimator } from "../estimate/subject.js";
import { curveOfGrade } from "../faults/curve.js";
import type { FaultModel, ModelExtras } from "../faults/model.js";
import type { IddtFaultFlags } from "../flags/iddt.js";
import { coverageSection } from "../report/page.js";

function faultCells(circuit: Circuit, model: IddtModel): (fault: number) => string[] {
  const names = new CircuitNames(circuit);
  return (fault) => {
    const { net, pin, endpoint, value } = lineFaultOf(circuit, fault);
    if (model === "gate") return [names.net(net), value ? "slow-to-fall" : "slow-to-rise"];
    return [
      names.net(net),
      pin !== undefined ? names.pin(pin) : endpoint !== undefined ? names.endpoint(endpoint) : "stem",
    ];
  };
}

export function lineModel(model: IddtModel): FaultModel<IddtFaultFlags> {
  function extras(
    circuit: Circuit,
    { detectionRule = "switching" }: IddtFaultFlags,
    list: Int32Array,
    columns: readonly string[],
    cellsAt: (index: number) => readonly (string | number)[],
  ): ModelExtras {
    function* rows(): Generator<(string | number)[], void> {
      const cellsOf = faultCells(circuit, model);
      for (const [index, fault] of list.entries()) yield [...cellsOf(fault), ...cellsAt(index)];
    }
    const naming = model === "gate" ? ["gate", "fault"] : ["net", "branch"];
    return {
      json: { detectionRule },
      rows: [["Detection rule", detectionRule]],
      statusList: () => ({ columns: [...naming, ...columns], rows: rows() }),
    };
  }

  return {
    async classify({ design: { circuit }, options, flags }) {
      const result = await classifyIddtFaults(circuit, { ...options, model, rule: flags.detectionRule });
      return { ...result, ...extras(circuit, flags, result.list, ["status"], (at) => [result.status[at]]) };
    },
    async atpg({ design: { circuit }, options, flags }) {
      const { detectionRule: rule, procedure } = flags;
      const result = await generateIddtTests(circuit, { ...options, model, rule, procedure });
      const more = extras(circuit, flags, result.list, ["status"], (at) => [result.status[at]]);
      const { faults, patterns } = result;
      const report: ModelExtras["report"] = async () => {
        const graded = await gradeIddtFaults(circuit, patterns, {
          ...options,
          model,
          rule,
          signal: undefined,
        });
        return [coverageSection(curveOfGrade(graded))];
      };
      return { ...faults, faults: faults.total, targeted: faults.total, patterns, ...more, report };
    },
    async grade({ design: { circuit }, options, flags }, patterns) {
      const result = await gradeIddtFaults(circuit, patterns, {
        ...options,
        model,
        rule: flags.detectionRule,
      });
      const cellsAt = (at: number): (string | number)[] =>
        result.firstPair[at] < 0 ? ["undetected", ""] : ["detected", result.firstPair[at] + 1];
      const more = extras(circuit, flags, result.list, ["status", "first pair"], cellsAt);
      return { ...result, ...more, report: () => [coverageSection(curveOfGrade(result))] };
    },
  };
}

export function lineEstimator(model: IddtModel): Estimator {
  return async (subject) => {
    const { estimateListedFaults } = await import("../estimate/listed-faults.js");
    const {
      design: { circuit },
      pairs,
    } = subject;
    const options = { ...subject.options, model, rule: subject.flags.detectionRule };
    const { list, firstPair } = await gradeIddtFaults(circuit, pairs, options);
    const cellsOf = faultCells(circuit, model);
    return estimateListedFaults(subject, {
      faults: [...list.keys()],
      isDetected: (at) => firstPair[at] >= 0,
      async decide(some) {
        const faults = Int32Array.from(some, (at) => list[at]);
        return (await classifyIddtFaults(circuit, { ...options, faults })).status;
      },
      netOf(at) {
        const { net, pin } = lineFaultOf(circuit, list[at]);
        return pin === undefined ? net : circuit.pinGate[pin];
      },
      cellsOf: (at) => cellsOf(list[at]),
    });
  };
}
