import type { Editor, Placed } from "../edit/editor.js";
import type { Signal } from "../edit/hierarchy.js";

/** How many nets one cell observes, through a tree of XOR gates. More would save area and hide more pairs of errors. */
const NETS_PER_CELL = 6;

interface TestCell {
  readonly placed: Placed;
  readonly dataPin: number;
  readonly output: Signal;
}

/** Flip-flops that only the test uses. Each can stand in for one net and observe others. They are scanned like any. */
export class TestCells {
  readonly #cells: TestCell[] = [];

  constructor(
    readonly editor: Editor,
    readonly clock: Signal,
  ) {}

  get count(): number {
    return this.#cells.length;
  }

  /** Returns the output of a further cell. */
  add(): Signal {
    const { editor } = this;
    const { top } = editor.hierarchy;
    const choice = editor.catalogue.storage("flip-flop", false);
    if (!choice)
      throw top.module.netlist.error(
        "the test logic needs a plain flip-flop, and the libraries have none",
        "Give a library that has one with `libraries`",
      );

    const output = editor.wire(top, "scan_cell_net");
    const clock = choice.invertedClock ? editor.complement(top, this.clock) : this.clock;
    const placed = editor.add(top, "scan_cell", choice, [output, clock], output);
    this.#cells.push({ placed, dataPin: choice.cell.pins.indexOf(choice.inputs[0]), output });
    return output;
  }

  /** `apart` get cells of their own, so that what is unknown outside test mode does not hide them. */
  observe(signals: readonly Signal[], apart: readonly Signal[]): void {
    while (this.count * NETS_PER_CELL < signals.length) this.add();
    const shared = this.count;
    while ((this.count - shared) * NETS_PER_CELL < apart.length) this.add();

    this.#feed(this.#cells.slice(0, shared), signals);
    this.#feed(this.#cells.slice(shared), apart);
  }

  /** Neighbours go to different cells, since one fault often turns two of them, and an XOR would hide that. */
  #feed(cells: readonly TestCell[], signals: readonly Signal[]): void {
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
