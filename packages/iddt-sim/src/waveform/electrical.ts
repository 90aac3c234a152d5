import { type Logic, type RiseFall, sinkCount } from "@atspeed/circuit";
import type { Technology } from "./technology.js";

/** What each part of one circuit draws from the supply, in mA, ns, pF and pC. */
export interface Electrical {
  /** Per net, the time of a full swing. */
  readonly transitionTime: RiseFall;
  /** Per net, what its driver draws during a full swing, apart from the short-circuit pulse. */
  readonly charge: RiseFall;
  /** Per net, the peak short-circuit current of its gate. */
  readonly peakShortCircuitCurrent: Float64Array;
  /** What an open has to charge: per pin, and per endpoint. */
  readonly pinCapacitance: Float64Array;
  readonly endpointCapacitance: Float64Array;
}

/** Every gate is the technology's inverter. By equations 5 and 9, its load takes C V while it rises. */
export function uniformElectrical(circuit: Logic, technology: Technology): Electrical {
  const { supplyVoltage, inputCapacitance, outputCapacitance } = technology;
  const perNet = (value: number): Float64Array => new Float64Array(circuit.netCount).fill(value);
  const loadCharge = (net: number): number =>
    net < circuit.firstGate
      ? 0
      : supplyVoltage * (outputCapacitance + inputCapacitance * sinkCount(circuit, net));

  return {
    transitionTime: { rise: perNet(technology.transitionTime), fall: perNet(technology.transitionTime) },
    charge: { rise: perNet(0).map((_, net) => loadCharge(net)), fall: perNet(0) },
    peakShortCircuitCurrent: perNet(technology.peakShortCircuitCurrent),
    pinCapacitance: new Float64Array(circuit.fanin.length).fill(inputCapacitance),
    endpointCapacitance: new Float64Array(circuit.endpoints.length).fill(inputCapacitance),
  };
}
