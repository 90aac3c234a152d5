import type { AddedFlipFlop, Editor } from "../edit/editor.js";
import type { Signal } from "../edit/hierarchy.js";

/** How many nets one cell observes, through a tree of XOR gates. More would save area and hide more pairs of errors. */
export const NETS_PER_CELL = 6;

/** Flip-flops that only the test uses. Each can stand in for one net and observe others. They are scanned like any. */
export class TestCells {
  /** The instances that keep what is loaded into them. */
  readonly steady = new Set<string>();
  readonly #cells: AddedFlipFlop[] = [];

  constructor(
    readonly editor: Editor,
    readonly clock: Signal,
    /** They take the edge that most flip-flops do, so that at-speed tests can use them. */
    readonly isFalling: boolean,
  ) {}

  get count(): number {
    return this.#cells.length + this.steady.size;
  }

  /** Returns the output of a further cell. */
  add(): Signal {
    const cell = this.editor.flipFlop(this.editor.hierarchy.top, "scan_cell", {
      clock: this.clock,
      isFalling: this.isFalling,
    });
    this.#cells.push(cell);
    return cell.output;
  }

  /** The same for a cell that observes nothing, and so has one value all through a test. */
  addSteady(): Signal {
    const { placed, output } = this.editor.flipFlop(this.editor.hierarchy.top, "scan_steady", {
      clock: this.clock,
      isFalling: this.isFalling,
    });
    this.steady.add(placed.instance.name);
    return output;
  }

  /** `apart` get cells of their own, so that what is unknown outside test mode does not hide them. */
  observe(signals: readonly Signal[], apart: readonly Signal[]): void {
    const cells = this.#cells;
    while (cells.length * NETS_PER_CELL < signals.length) this.add();
    const shared = cells.length;
    while ((cells.length - shared) * NETS_PER_CELL < apart.length) this.add();

    this.#feed(cells.slice(0, shared), signals);
    this.#feed(cells.slice(shared), apart);
  }

  /** Neighbours go to different cells, since one fault often turns two of them, and an XOR would hide that. */
  #feed(cells: readonly AddedFlipFlop[], signals: readonly Signal[]): void {
    const { editor } = this;
    const { top } = editor.hierarchy;

    cells.forEach(({ placed, dataPin, output }, at) => {
      const level: Signal[] = [];
      for (let index = at; index < signals.length; index += cells.length) level.push(signals[index]);
      // A cell with nothing to observe toggles, so that it can launch transitions.
      if (level.length === 0) level.push(editor.complement(top, output));
      while (level.length > 1) level.push(editor.gate(top, "scan_observe", "xor", level.splice(0, 2)));
      editor.connect(placed, dataPin, level[0]);
    });
  }
}
