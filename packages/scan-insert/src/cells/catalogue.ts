// Chooses the smallest library cell for each kind of test logic.
import { type Cell, type CellLibrary, isCombinational } from "@atspeed/design";
import { combine, type Formula, input, mux, not, substitute } from "@atspeed/design/logic";
import { genericCell } from "@atspeed/design/reader";
import { inputPinsOf, isSameFunction, literalOf, permutations, stateOutputs } from "./functions.js";

const [a, b, c] = [0, 1, 2].map(input);

/** A multiplexer's inputs are what it gives for 0, what it gives for 1, and its select. */
export const GATES = {
  not: not(a),
  and: combine("and", [a, b]),
  or: combine("or", [a, b]),
  xor: combine("xor", [a, b]),
  mux: mux(c, a, b),
} as const satisfies Record<string, Formula>;

export type GateKind = keyof typeof GATES;

/** A cell, the names of its pins for some purpose, and the levels of the pins that this leaves over. */
export interface Choice {
  readonly cell: Cell;
  readonly inputs: readonly string[];
  readonly output: string;
  readonly ties: ReadonlyMap<string, 0 | 1>;
}

/** A flip-flop's or latch's `inputs` are its data and its clock. */
interface StorageChoice extends Choice {
  readonly invertedClock: boolean;
}

/** For a design that Yosys has not mapped to a library. */
export const GENERIC_CELLS: CellLibrary = {
  name: "generic",
  cellNames: ["NOT", "AND", "OR", "XOR", "MUX", "DFF_P", "DLATCH_P", "DLATCH_N"].map((kind) => `$_${kind}_`),
  cell: genericCell,
};

export class Catalogue {
  /** The smallest first. */
  readonly cells: readonly Cell[];
  readonly #gates = new Map<GateKind, Choice | undefined>();

  constructor(libraries: readonly CellLibrary[], isForbidden: (name: string) => boolean) {
    const names = new Set(libraries.flatMap(({ cellNames }) => cellNames));
    this.cells = [...names]
      .filter((name) => !isForbidden(name))
      .flatMap((name) => libraries.map((library) => library.cell(name)).find(Boolean) ?? [])
      .filter((cell) => cell.origin !== "box" && !cell.dontUse && !cell.buses)
      .sort((one, other) => (one.area ?? 0) - (other.area ?? 0));
  }

  gate(kind: GateKind): Choice | undefined {
    if (!this.#gates.has(kind))
      this.#gates.set(kind, this.#findGate(GATES[kind], kind === "not" ? 1 : kind === "mux" ? 3 : 2));
    return this.#gates.get(kind);
  }

  /** One with the wanted sense of its clock, if there is any. */
  storage(kind: "flip-flop" | "latch", invertedClock: boolean): StorageChoice | undefined {
    const fitting = this.cells.flatMap((cell) => plainStorage(cell, kind) ?? []);
    return fitting.find((choice) => choice.invertedClock === invertedClock) ?? fitting.at(0);
  }

  #findGate(wanted: Formula, inputCount: number): Choice | undefined {
    for (const cell of this.cells) {
      const [output] = cell.outputs;
      if (!isCombinational(cell) || cell.outputs.length !== 1 || cell.pins.length !== inputCount + 1)
        continue;
      if (!output.formula || output.floats) continue;

      for (const order of permutations(inputPinsOf(cell))) {
        if (
          !isSameFunction(
            output.formula,
            substitute(wanted, (index) => input(order[index])),
          )
        )
          continue;
        return {
          cell,
          inputs: order.map((pin) => cell.pins[pin]),
          output: cell.pins[output.pin],
          ties: new Map(),
        };
      }
    }
    return undefined;
  }
}

/** A cell that stores one pin on another, once any set and clear are tied off. */
function plainStorage(cell: Cell, kind: "flip-flop" | "latch"): StorageChoice | undefined {
  const [state] = cell.states;
  if (cell.states.length !== 1 || state.kind !== kind) return undefined;
  const [data, clock, output] = [literalOf(state.data), literalOf(state.clock), stateOutputs(cell).at(0)];
  if (!data || data.inverted || !clock || !output || output.inverted) return undefined;

  const ties = new Map<string, 0 | 1>();
  for (const force of [state.clear, state.preset]) {
    const pin = literalOf(force);
    if (pin) ties.set(cell.pins[pin.index], pin.inverted ? 1 : 0);
  }
  if (inputPinsOf(cell).length !== 2 + ties.size) return undefined;
  return {
    cell,
    inputs: [cell.pins[data.index], cell.pins[clock.index]],
    output: cell.pins[output.index],
    ties,
    invertedClock: clock.inverted,
  };
}
