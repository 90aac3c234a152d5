// Which instances of a design a transform may change. Clocks, resets and scan are timed and traced as they are built,
// so the cells that carry them stay, along with everything that is not plain combinational logic.
import { InputError } from "@atspeed/circuit";
import { type Cell, type FlatNetlist, type Instance, isCombinational, type Module, NONE } from "@atspeed/design";
import { inputsOf } from "@atspeed/design/logic";

/** Ports of the top module, by name. */
export interface ControlPorts {
  /** Whatever logic one of these reaches stays. */
  readonly clocks?: readonly string[];
  /** The cells that read one of these, through any buffers, stay: they may be the multiplexers of a chain. */
  readonly scanEnables?: readonly string[];
}

interface Use {
  readonly cell: Cell;
  isKept: boolean;
  isChosen: boolean;
}

/** An edit of a module shows in all its uses, so an instance is kept if it must be in any. */
export class Editable {
  readonly #uses = new Map<Module, Map<string, Use>>();
  readonly #flat: FlatNetlist;

  /** `chosen` names gates by an instance, an output pin or a net. Default: all. */
  constructor(flat: FlatNetlist, controls: ControlPorts, chosen?: readonly string[]) {
    this.#flat = flat;
    const isKept = keptInstances(flat, controls);
    flat.cells.forEach((cell, instance) => {
      const module = this.#moduleOf(instance);
      const uses = this.#uses.get(module) ?? new Map<string, Use>();
      const use = uses.get(this.#keyOf(instance)) ?? { cell, isKept: false, isChosen: !chosen };
      use.isKept ||= isKept[instance] === 1;
      this.#uses.set(module, uses.set(this.#keyOf(instance), use));
    });

    const instances = chosen ? instancesByName(flat) : undefined;
    for (const name of chosen ?? []) {
      const instance = instances?.get(name);
      if (instance === undefined)
        throw new InputError(`no gate drives a net "${name}"`, "Name a gate by its instance, its output pin or its net");

      const use = this.#uses.get(this.#moduleOf(instance))!.get(this.#keyOf(instance))!;
      if (use.isKept) {
        const problem = `"${name}" stores a value or carries a clock, a reset or scan, and is not transformed`;
        throw new InputError(problem, "Name a gate of the logic between the flip-flops");
      }
      use.isChosen = true;
    }
  }

  get modules(): Module[] {
    return [...this.#uses.keys()];
  }

  /** Undefined for an instance that must stay as it is. */
  useOf(module: Module, instance: Instance): Readonly<Use> | undefined {
    const use = this.#uses.get(module)?.get(keyOf(instance.name, instance.line));
    const isProtected = /\b(keep|dont_touch)\b/i.test(instance.attributes ?? "");
    return use?.isKept || isProtected || instance.range || instance.parameters ? undefined : use;
  }

  #moduleOf(instance: number): Module {
    return this.#flat.scopes[this.#flat.scopeOf.items[instance]].module;
  }

  #keyOf(instance: number): string {
    return keyOf(this.#flat.localNames[instance], this.#flat.lines.items[instance]);
  }
}

/** Primitives with no name go by their line, and so share the fate of the others on it. */
function keyOf(name: string, line: number): string {
  return name || `\n${line}`;
}

function instancesByName(flat: FlatNetlist): Map<string, number> {
  const instances = new Map<string, number>();
  flat.cells.forEach(({ pins, outputs }, instance) => {
    const name = flat.instanceName(instance);
    instances.set(name, instance);
    for (const { pin } of outputs) {
      instances.set(`${name}/${pins[pin]}`, instance);
      if (flat.netOn(instance, pin) !== NONE) instances.set(flat.netName(flat.netOn(instance, pin)), instance);
    }
  });
  return instances;
}

function keptInstances(flat: FlatNetlist, { clocks = [], scanEnables = [] }: ControlPorts): Uint8Array {
  const netsOn = (instance: number, pins: Iterable<number>): number[] =>
    Array.from(pins, (pin) => flat.netOn(instance, pin)).filter((net) => net !== NONE);
  const outputsOf = (instance: number): number[] => netsOn(instance, flat.cells[instance].outputs.map(({ pin }) => pin));
  const netsOfPorts = (names: readonly string[]): number[] =>
    flat.ports.filter(({ name }) => names.includes(name)).map(({ net }) => net);

  const readers = Array.from({ length: flat.netCount }, (): number[] => []);
  const isKept = Uint8Array.from(flat.cells, (cell, instance) => {
    for (const net of netsOn(instance, cell.pins.keys())) if (flat.driver[net] !== instance) readers[net].push(instance);
    const isPlain = isCombinational(cell) && cell.outputs.every(({ formula, floats }) => formula && !floats);
    return Number(!isPlain || outputsOf(instance).some((net) => flat.contested[net]));
  });

  /** Keeps the logic that `instancesAt` leads to from the nets, and goes on to `netsOf` each. */
  function keepFrom(nets: number[], instancesAt: (net: number) => number[], netsOf: (instance: number) => number[]): void {
    const reached = new Set(nets);
    for (const net of reached) {
      for (const instance of instancesAt(net).filter((each) => each >= 0 && isCombinational(flat.cells[each]))) {
        isKept[instance] = 1;
        for (const next of netsOf(instance)) reached.add(next);
      }
    }
  }

  const controlNets = flat.cells.flatMap((cell, instance) => netsOn(instance, controlPinsOf(cell)));
  const allNetsOf = (instance: number): number[] => netsOn(instance, flat.cells[instance].pins.keys());
  const pastBuffer = (instance: number): number[] => (flat.cells[instance].pins.length === 2 ? outputsOf(instance) : []);
  keepFrom(controlNets, (net) => [flat.driver[net]], allNetsOf);
  keepFrom(netsOfPorts(clocks), (net) => readers[net], outputsOf);
  keepFrom(netsOfPorts(scanEnables), (net) => readers[net], pastBuffer);
  return isKept;
}

function controlPinsOf({ pins, states, testPin }: Cell): number[] {
  const ofStates = states.flatMap(({ clock, clear, preset, scan }) => [
    ...[clear, preset, ...(clock ? [clock] : [])].flatMap(inputsOf),
    ...(scan ? [scan.enablePin] : []),
  ]);
  return [...ofStates, ...(testPin === undefined ? [] : [testPin])].filter((pin) => pin < pins.length);
}
