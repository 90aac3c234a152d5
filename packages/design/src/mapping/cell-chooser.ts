import { InputError } from "@atspeed/circuit";
import { type Cell, type CellLibrary, isCombinational } from "../cells/cell.js";
import { asFlipFlop, type FlipFlopMatch } from "./flip-flop.js";
import { shapeOf, type Tree, treeOf } from "./tree.js";

/** A cell, with a bit for each of its input pins. */
interface Match {
  readonly cell: Cell;
  readonly output: string;
  readonly inputs: readonly (readonly [pin: string, bit: number])[];
}

interface Candidate {
  readonly cell: Cell;
  /** Its input pins, in the order of its shape. */
  readonly pins: readonly string[];
}

/** A cell is as strong as another if its delay grows at most this many times as fast with the load. */
const WEAKER_BY = 1.5;
/** In ns and pF, where that growth is measured. */
const SLEW = 0.05;
const LOADS = [0.01, 0.02] as const;

/** Finds the library cell that is a given tree of gates. Names of cells and pins play no part. */
export class CellChooser {
  /** By shape, the smallest first. */
  readonly #candidates = new Map<string, Candidate[]>();
  readonly #cells: readonly Cell[];
  readonly #resistances = new Map<Cell, number>();

  constructor(libraries: readonly CellLibrary[]) {
    const names = new Set(libraries.flatMap(({ cellNames }) => cellNames));
    const cells = [...names].flatMap((name) => readable(libraries, name) ?? []);
    this.#cells = cells.filter(({ dontUse, buses }) => !dontUse && !buses).sort(smallestFirst);
    for (const cell of this.#cells.filter(isPlain)) {
      const tree = treeOf(cell.outputs[0].formula!);
      if (!tree) continue;

      const { key, leaves } = shapeOf(tree);
      const pins = leaves.map(({ index }) => cell.pins[index]);
      // One that reads a pin twice, as a multiplexer does, is no tree of its inputs.
      if (new Set(pins).size !== pins.length || pins.length !== cell.pins.length - 1) continue;
      this.#candidates.set(key, [...(this.#candidates.get(key) ?? []), { cell, pins }]);
    }
  }

  /** The smallest cell for a tree of bits or, given one that it is to replace, the smallest about as strong. */
  match(tree: Tree, replaced?: Cell): Match | undefined {
    const { key, leaves } = shapeOf(tree);
    const candidates = this.#candidates.get(key);
    if (!candidates) return undefined;

    const { cell, pins } = replaced ? this.#asStrongAs(replaced, candidates) : candidates[0];
    const inputs = pins.map((pin, at) => [pin, leaves[at].index] as const);
    return { cell, output: cell.pins[cell.outputs[0].pin], inputs };
  }

  /** The smallest cell that can serve as a plain flip-flop on the rising edge. */
  flipFlop(): FlipFlopMatch | undefined {
    return this.#cells.flatMap((cell) => asFlipFlop(cell) ?? []).at(0);
  }

  #asStrongAs(replaced: Cell, candidates: readonly Candidate[]): Candidate {
    const most = WEAKER_BY * this.#resistanceOf(replaced);
    return (
      candidates.find(({ cell }) => cell.name === replaced.name) ??
      candidates.find(({ cell }) => most === 0 || this.#resistanceOf(cell) <= most) ??
      candidates.reduce((a, b) => (this.#resistanceOf(b.cell) < this.#resistanceOf(a.cell) ? b : a))
    );
  }

  /** In ns per pF on its slowest arc, or 0 without tables. */
  #resistanceOf(cell: Cell): number {
    let resistance = this.#resistances.get(cell);
    if (resistance !== undefined) return resistance;

    const tables = (cell.timing?.arcs ?? []).flatMap(({ delay }) => delay.flatMap((table) => table ?? []));
    const [light, heavy] = LOADS;
    resistance = Math.max(
      0,
      ...tables.map((delay) => (delay(SLEW, heavy) - delay(SLEW, light)) / (heavy - light)),
    );
    this.#resistances.set(cell, resistance);
    return resistance;
  }
}

/** A cell that cannot be read is of no use, and no obstacle either. */
function readable(libraries: readonly CellLibrary[], name: string): Cell | undefined {
  try {
    return libraries.map((library) => library.cell(name)).find(Boolean);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function isPlain(cell: Cell): boolean {
  const [output] = cell.outputs;
  return isCombinational(cell) && cell.outputs.length === 1 && !!output.formula && !output.floats;
}

/** Of cells with one area, those for special uses tend to have more supplies and longer names. */
function smallestFirst(a: Cell, b: Cell): number {
  return (
    (a.area ?? Infinity) - (b.area ?? Infinity) ||
    (a.powerPins?.length ?? 0) - (b.powerPins?.length ?? 0) ||
    a.name.length - b.name.length
  );
}
