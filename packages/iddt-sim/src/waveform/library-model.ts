// The current model of a netlist of library cells.
//
// A cell's output draws C V for the pins on its net when it rises, and with either edge what the library's tables of
// internal power give at its load and input transition time. Libraries differ in how they book the load's energy
// between the two edges. The sum over both is the same in all, so that sum is taken, and is split as it is at no load.
// The short-circuit pulses are part of that sum. Their height follows by equation 8 from how the energy grows with
// the input's transition time.
import type { Circuit } from "@atspeed/circuit";
import { type ByEdge, type Cell, type FlatNetlist, NONE } from "@atspeed/design";
import { type Electrical, uniformElectrical } from "./electrical.js";
import { chargePerTransitionTime } from "./equations.js";
import { defaultTechnology, type Technology, technologyOf } from "./technology.js";

/** Both are options of `CurrentSimulator`. */
export interface LibraryModel {
  /** The library's voltage, and for the rest the median of the design. It stands in where a cell gives nothing. */
  readonly technology: Technology;
  readonly electrical: Electrical;
  /** The types of cell whose library has no power tables. They draw for their load and their drains only. */
  readonly withoutPower: readonly string[];
}

interface CellDesign {
  readonly circuit: Circuit;
  readonly flat: FlatNetlist;
  /** Per instance of the circuit's cell map, its instance in `flat`. */
  readonly instances: Int32Array;
}

/** An output pin of a library cell, and the net of the circuit that it is. */
interface Driver {
  readonly net: number;
  readonly cell: Cell;
  readonly pin: number;
  /** In pF. */
  readonly load: number;
  /** In ns as the library measures them, by edge: at the output, and per pin of the cell. */
  readonly slew: ByEdge<number>;
  readonly inputSlews: readonly number[];
}

/** Input transition times in ns that are long for any library, as those behind an open are. */
const SLOW_SLEWS = [1, 2] as const;

/** Undefined if the design's cells have no timing tables. Wires and output ports are no load. */
export function libraryModel(design: CellDesign): LibraryModel | undefined {
  const { circuit } = design;
  const drivers = driversOf(design);
  if (drivers.length === 0) return undefined;

  const capacitances = capacitancesOf(design);
  const technology = typicalOf(drivers, capacitances.pins);
  const electrical = uniformElectrical(circuit, technology);
  const { transitionTime, charge, peakShortCircuitCurrent } = electrical;
  capacitances.pins.forEach((value, pin) => value > 0 && (electrical.pinCapacitance[pin] = value));
  capacitances.endpoints.forEach((value, at) => value > 0 && (electrical.endpointCapacitance[at] = value));

  // What goes on inside a library cell is in its tables.
  charge.rise.forEach((_, net) => cellAt(design, net)?.timing && (charge.rise[net] = 0));
  for (const driver of drivers) {
    const { net, cell, slew } = driver;
    transitionTime.rise[net] = rampOf(cell, slew[0]) || technology.transitionTime;
    transitionTime.fall[net] = rampOf(cell, slew[1]) || technology.transitionTime;
    peakShortCircuitCurrent[net] = Math.max(peakOf(driver, technology), technology.peakShortCircuitCurrent);

    const inPulses = shortCircuitCharge(circuit, electrical, technology, net);
    [charge.rise[net], charge.fall[net]] = chargesOf(driver, technology, inPulses);
  }

  const lacking = drivers.filter(({ cell, pin }) => !cell.power?.().energies.some((each) => each.pin === pin));
  return { technology, electrical, withoutPower: [...new Set(lacking.map(({ cell }) => cell.name))] };
}

function cellAt({ circuit, flat, instances }: CellDesign, net: number): Cell | undefined {
  const instance = circuit.cells?.netInstance[net] ?? -1;
  return instance < 0 ? undefined : flat.cells[instances[instance]];
}

/** In the circuit's order, so that each input's transition time is known. Inputs and clocks are ideal. */
function driversOf(design: CellDesign): Driver[] {
  const { circuit, flat, instances } = design;
  const { cells } = circuit;
  const loads = new Float64Array(flat.netCount);
  flat.cells.forEach(({ timing }, instance) => {
    timing?.capacitance.forEach(([rise], pin) => {
      const net = flat.netOn(instance, pin);
      if (net !== NONE && flat.driver[net] !== instance) loads[net] += rise;
    });
  });

  const drivers: Driver[] = [];
  const slews = new Float64Array(flat.netCount);
  for (let net = circuit.inputCount; cells && net < circuit.netCount; net++) {
    const cell = cellAt(design, net);
    const pin = cell?.pins.indexOf(cells.portNames[cells.netPort[net]]) ?? -1;
    const arcs = cell?.timing?.arcs.filter(({ to }) => to === pin) ?? [];
    if (!cell || arcs.length === 0) continue;

    const instance = instances[cells.netInstance[net]];
    const output = flat.netOn(instance, pin);
    const load = loads[output];
    const inputSlews = cell.pins.map((_, each) => slews[flat.netOn(instance, each)] ?? 0);
    const slewOf = (edge: number): number =>
      mean(arcs.flatMap(({ from, slew }) => slew[edge]?.(inputSlews[from], load) ?? []));
    const slew = [Math.max(0, slewOf(0)), Math.max(0, slewOf(1))] as const;
    slews[output] = mean(slew);
    drivers.push({ net, cell, pin, load, slew, inputSlews });
  }
  return drivers;
}

/** Per pin and per endpoint of the circuit, that of the cell's pin which it is, or 0. */
function capacitancesOf(design: CellDesign): { pins: Float64Array; endpoints: Float64Array } {
  const { cells, pinGate, endpoints, inputCount, outputCount } = design.circuit;
  const on = (net: number, port = -1): number => {
    const cell = port < 0 ? undefined : cellAt(design, net);
    return cell?.timing?.capacitance[cell.pins.indexOf(cells!.portNames[port])]?.[0] ?? 0;
  };
  return {
    pins: Float64Array.from(pinGate, (gate, pin) => on(gate, cells?.pinPort[pin])),
    endpoints: Float64Array.from(endpoints, (_, at) => on(inputCount + at - outputCount, cells?.endpointPort[at])),
  };
}

function typicalOf(drivers: readonly Driver[], pinCapacitances: Float64Array): Technology {
  const supplyVoltage = median(drivers.map(({ cell }) => cell.power?.().supplyVoltage ?? 0));
  const voltages = technologyOf({ supplyVoltage });
  const ofEachType = new Map(drivers.map((driver) => [driver.cell, driver])).values();
  const inputCapacitance = median(pinCapacitances) ?? defaultTechnology.inputCapacitance;
  return technologyOf({
    supplyVoltage,
    inputCapacitance,
    outputCapacitance: inputCapacitance,
    transitionTime: median(drivers.map(({ cell, slew }) => rampOf(cell, mean(slew)))),
    peakShortCircuitCurrent: median(Array.from(ofEachType, (driver) => peakOf(driver, voltages))),
  });
}

function rampOf(cell: Cell, slew: number): number {
  return slew / (cell.power?.().slewShare ?? 1);
}

/** In pJ by edge, as the mean over the inputs. */
function energyOf({ cell, pin }: Driver, slewAt: (from?: number) => number, load: number): ByEdge<number> {
  const own = cell.power?.().energies.filter((each) => each.pin === pin) ?? [];
  const on = (edge: number): number =>
    mean(own.flatMap(({ from, energy }) => energy[edge]?.(slewAt(from), load) ?? []));
  return [on(0), on(1)];
}

/** Equation 8, solved for the peak current. */
function peakOf(driver: Driver, technology: Technology): number {
  const [slow, slower] = SLOW_SLEWS.map((slew) => mean(energyOf(driver, () => slew, 0)));
  const perNs = (slower - slow) / technology.supplyVoltage / rampOf(driver.cell, SLOW_SLEWS[1] - SLOW_SLEWS[0]);
  return (technology.peakShortCircuitCurrent * perNs) / chargePerTransitionTime(technology);
}

/** What the simulator draws in short-circuit pulses for one transition through a cell, as the mean over its routes. */
function shortCircuitCharge(
  circuit: Circuit,
  electrical: Electrical,
  technology: Technology,
  gate: number,
): number {
  const { cells, fanin, faninStart } = circuit;
  const { transitionTime, peakShortCircuitCurrent } = electrical;
  const perNs =
    (chargePerTransitionTime(technology) * peakShortCircuitCurrent[gate]) / technology.peakShortCircuitCurrent;

  const routes = Array.from(fanin.subarray(faninStart[gate], faninStart[gate + 1]), (input) => {
    const isInner = cells?.netInstance[input] === cells?.netInstance[gate] && cells?.netPort[input] === -1;
    const before = isInner ? shortCircuitCharge(circuit, electrical, technology, input) : 0;
    return before + perNs * mean([transitionTime.rise[input], transitionTime.fall[input]]);
  });
  return mean(routes);
}

/** In pC by edge, without the `inPulses` that each transition draws as short-circuit current. */
function chargesOf(driver: Driver, technology: Technology, inPulses: number): ByEdge<number> {
  const { supplyVoltage, outputCapacitance } = technology;
  const { load, inputSlews } = driver;
  const slewAt = (from?: number): number => (from === undefined ? Math.max(...inputSlews) : inputSlews[from]);
  const [rise, fall] = energyOf(driver, slewAt, 0).map((energy) => Math.max(0, energy));
  if (rise + fall === 0) return [(load + outputCapacitance) * supplyVoltage, 0];

  const perCycle = (2 * mean(energyOf(driver, slewAt, load))) / supplyVoltage;
  const onFall = Math.max(0, (perCycle * fall) / (rise + fall) - inPulses);
  const onRise = load * supplyVoltage + perCycle - 2 * inPulses - onFall;
  return [Math.max(0, onRise), onFall];
}

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / (values.length || 1);
}

/** Of the values above 0. */
function median(values: ArrayLike<number>): number | undefined {
  const sorted = Float64Array.from(values)
    .filter((value) => value > 0)
    .sort();
  return sorted.at(sorted.length >> 1);
}
