// The faults of a transient supply current (IDDT) test, after Ishida and Yamaguchi's patent application US
// 2006/0031732. A slow gate or a resistive open makes the gates that it feeds switch late, which stretches the
// current pulse. So a test has to carry a transition only through the next gate, and not to an endpoint.
import { type Circuit, isXor, type Logic, oneOf } from "@atspeed/circuit";
import { lineFaultOf, lineFaults } from "@atspeed/fault-sim";
import type { BudgetOptions } from "../budgets.js";

/** `gate`: a gate that is slow to rise or slow to fall. `open`: a resistive open on a line, in either direction. */
export type IddtModel = "gate" | "open";

/**
 * When a pair that switches a fault's site detects it. `propagation`: the late value reaches the output of a gate
 * that the site feeds, be it only as a glitch. `switching`: that gate also switches. An endpoint counts as a buffer.
 */
export type DetectionRule = "switching" | "propagation";

export interface IddtFaultOptions extends BudgetOptions {
  /** Default `gate`. */
  readonly model?: IddtModel;
  /** Default `switching`. */
  readonly rule?: DetectionRule;
  /** Distinct faults, as `iddtFaults` gives them. Default: all. */
  readonly faults?: Int32Array;
}

export const modelOf = (model?: IddtModel): IddtModel => oneOf("model", model, ["gate", "open"]);
export const ruleOf = (rule?: DetectionRule): DetectionRule =>
  oneOf("rule", rule, ["switching", "propagation"]);

/** Every fault of a model, as the ids that `lineFaultOf` of `@atspeed/fault-sim` reads. An open has value 0. */
export function iddtFaults(circuit: Circuit, model: IddtModel): Int32Array {
  if (modelOf(model) === "open") return lineFaults(circuit, "lines").filter((id) => id % 2 === 0);
  const length = 2 * (circuit.netCount - circuit.firstGate);
  return Int32Array.from({ length }, (_, at) => 2 * circuit.firstGate + at);
}

/** As in `n3 slow to rise`, `n3 open`, or `n3 -> n4 (input 1) open` for a branch. */
export function describeIddtFault(circuit: Circuit, model: IddtModel, fault: number): string {
  const { netNames, outputNames, outputCount, inputCount, pinGate, faninStart } = circuit;
  const { net, pin, endpoint, value } = lineFaultOf(circuit, fault);
  if (model === "gate") return `${netNames[net]} slow to ${value ? "fall" : "rise"}`;
  if (pin !== undefined) {
    return `${netNames[net]} -> ${netNames[pinGate[pin]]} (input ${pin - faninStart[pinGate[pin]] + 1}) open`;
  }
  if (endpoint === undefined) return `${netNames[net]} open`;
  const sink =
    endpoint < outputCount
      ? `${outputNames[endpoint]} (output)`
      : `${netNames[inputCount + endpoint - outputCount]} (flip-flop)`;
  return `${netNames[net]} -> ${sink} open`;
}

/** A gate that a site feeds. */
export interface Load {
  readonly gate: number;
  /** The nets on its other pins, or `undefined` if the site's value cancels itself, as in XOR(a, a). */
  readonly sides?: readonly number[];
}

export interface Site {
  readonly net: number;
  /** The level that a gate fault is slow to leave. */
  readonly value: 0 | 1;
  /** An output buffer or a flip-flop's input stage follows every transition, whether or not it is observed. */
  readonly feedsEndpoint: boolean;
  readonly loads: readonly Load[];
}

export function siteOf(circuit: Logic, fault: number): Site {
  const { kind, fanin, faninStart, fanout, fanoutStart, pinGate, endpointsOn } = circuit;
  const { net, pin, endpoint, value } = lineFaultOf(circuit, fault);
  const feedsEndpoint = endpoint !== undefined || (pin === undefined && endpointsOn[net] > 0);
  const loads: Load[] = [];
  const addLoad = (gate: number): void => {
    const sides: number[] = [];
    for (let other = faninStart[gate]; other < faninStart[gate + 1]; other++) {
      if (pin === undefined ? fanin[other] !== net : other !== pin) sides.push(fanin[other]);
    }
    const latePins = faninStart[gate + 1] - faninStart[gate] - sides.length;
    loads.push({ gate, sides: isXor(kind[gate]) && latePins % 2 === 0 ? undefined : sides });
  };
  if (pin !== undefined) addLoad(pinGate[pin]);
  else if (!feedsEndpoint)
    for (let at = fanoutStart[net]; at < fanoutStart[net + 1]; at++) addLoad(pinGate[fanout[at]]);
  return { net, value, feedsEndpoint, loads };
}
