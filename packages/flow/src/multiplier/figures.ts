// Area, delay and power of a multiplier in library cells, as in Fig. 8 of the paper.
import { type Circuit, type Delays, evaluate, nextStateNet, seededRandom } from "@atspeed/circuit";
import type { CellLibrary, FlatNetlist, Netlist } from "@atspeed/design";
import type { Steps } from "@atspeed/gf-multiplier";
import { CurrentSimulator, libraryModel } from "@atspeed/iddt-sim";
import { designOf, estimateDelays } from "@atspeed/netlist-io";
import { PathLengths } from "@atspeed/pathsets";

/** Without wires, buffers for high fan-out, or a load on the outputs. One that the library has no tables for is absent. */
export interface Figures {
  /** In the library's unit. */
  readonly area?: number;
  /** From an operand to the product, in ns. */
  readonly delay?: number;
  /** In µW per MHz, which is pJ per product, with new random operands in every cycle. Glitches count, and leakage does not. */
  readonly power?: number;
}

/** A large multiplier averages over its many gates, and a small one needs many products. */
const GATES_SIMULATED = 500_000;
const PRODUCTS = { least: 4, most: 256 };
const OPERAND = /^[ab]\[?\d/;

export function* figuresOf(netlist: Netlist, libraries: readonly CellLibrary[]): Steps<Figures> {
  const design = designOf(netlist, { libraries, assumeFullScan: true });
  const { circuit, area } = design;
  yield;
  const delays = estimateDelays(design);
  if (!delays) return { area };

  const delay = rounded(operandToProduct(circuit, delays));
  yield;
  const model = libraryModel({ circuit, flat: design.flat!, instances: design.instances! });
  if (!model || model.withoutPower.length > 0) return { area, delay };

  const simulator = new CurrentSimulator(circuit, { ...model, delays, delayMode: "inertial" });
  const wanted = Math.ceil(GATES_SIMULATED / circuit.netCount);
  const products = Math.max(PRODUCTS.least, Math.min(PRODUCTS.most, wanted));
  const [atRest, random] = [inNormalUse(circuit), seededRandom(1)];
  const operands = (): Uint8Array => atRest.map((value, net) => (OPERAND.test(circuit.netNames[net]) ? random.below(2) : value));
  let charge = 0;
  for (let product = 0; product < products; product++) {
    yield;
    charge += simulator.summarize({ v1: operands(), v2: operands() }).charge;
  }

  const { supplyVoltage } = model.technology;
  return { area, delay, power: rounded((supplyVoltage * charge) / products + clockEnergy(design.flat!, supplyVoltage)) };
}

function rounded(value: number): number {
  return Number(value.toPrecision(4));
}

function operandToProduct(circuit: Circuit, delays: Delays): number {
  const launch = delays.sources.rise.map((_, net) => (OPERAND.test(circuit.netNames[net]) ? 0 : -Infinity));
  const isProduct = Uint8Array.from(circuit.endpoints, (_, at) => Number(/^c\[?\d/.test(circuit.outputNames[at] ?? "")));
  return new PathLengths(circuit, { ...delays, sources: { rise: launch, fall: launch } }, isProduct).longest;
}

/** The controls are 1, and the self-test has been reset and is not started. */
function inNormalUse(circuit: Circuit): Uint8Array {
  const names = circuit.netNames.slice(0, circuit.sourceCount);
  const afterReset = evaluate(circuit, Uint8Array.from(names, (name) => Number(name === "reset")));
  return Uint8Array.from(names, (name, net) =>
    net < circuit.inputCount ? Number(/^k\d$/.test(name)) : afterReset[nextStateNet(circuit, net)],
  );
}

/** In pJ per cycle, at the clock pins of flip-flops that do not change. */
function clockEnergy({ cells }: FlatNetlist, supplyVoltage: number): number {
  let energy = 0;
  for (const { states, timing, power } of cells) {
    const clock = states.at(0)?.clock;
    if (clock?.op !== "input") continue;

    const ofPin = power?.().energies.filter(({ pin }) => pin === clock.index) ?? [];
    for (const table of ofPin.flatMap((each) => each.energy)) energy += (table?.(0, 0) ?? 0) / ofPin.length;
    energy += (timing?.capacitance[clock.index][0] ?? 0) * supplyVoltage ** 2;
  }
  return energy;
}
