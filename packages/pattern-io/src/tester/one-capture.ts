// For the writers that take one design and one test mode.
import { InputError, NetKind, nextStateNet, type Pair, sinkCount } from "@atspeed/circuit";
import { quote } from "@atspeed/netlist-io";
import type { TesterMode } from "../check/test-mode.js";
import type { TestSet } from "./test-set.js";
import type { TimingOptions } from "./timing.js";
import type { TestedDesign } from "./wiring.js";

export interface TesterOptions extends TesterMode, TimingOptions {
  /** The tests are single vectors, so nothing is launched. */
  readonly static?: boolean;
}

export function oneGroup(capture: TestedDesign, options: TesterOptions, pairs: readonly Pair[]): TestSet {
  const { launch = "enhanced", inputLaunch, maskOutputs } = options;
  return {
    groups: [{ capture, launch: options.static ? "static" : launch, inputLaunch, maskOutputs, pairs }],
  };
}

/** One capture alone must reach every flip-flop of its circuit, but for those that it neither reads nor predicts. */
export function checkAllChained({ circuit, scan }: TestedDesign): void {
  if (!scan?.chains.length) return;
  const chained = new Set(scan.chains.flatMap(({ cells }) => cells.map(({ flipFlop }) => flipFlop)));

  for (let net = circuit.inputCount; net < circuit.sourceCount; net++) {
    const isLeftOut =
      sinkCount(circuit, net) === 0 && circuit.kind[nextStateNet(circuit, net)] === NetKind.Unknown;
    if (chained.has(net) || isLeftOut) continue;
    throw new InputError(
      `flip-flop ${quote(circuit.netNames[net])} is on no scan chain`,
      "Check the scan ports",
    );
  }
}
