// The transforms on a design as it was written. They edit its modules in place, and touch only combinational cells
// of the logic: flip-flops, clocks, resets, scan, ports and hierarchy stay, and so do the names of what is left.
import type { Cell, CellLibrary, FlatNetlist } from "@atspeed/design";
import { CellChooser } from "@atspeed/design/mapping";
import { genericCell } from "@atspeed/design/reader";
import type { Step } from "../steps.js";
import { type ControlPorts, Editable } from "./editable.js";
import { ModuleLogic } from "./module-logic.js";
import { deMorganCells, expandXorCells, resubstituteCells, substituteCells } from "./rewrites.js";
import { rgnOfCells } from "./rgn.js";

export interface DesignTransformOptions extends ControlPorts {
  readonly to: "rgn" | "de-morgan" | "resubstitute" | "substitute" | "expand-xor";
  /** By instance, output pin or net; not for `rgn`. Default: every gate to which the transform applies. */
  readonly gates?: readonly string[];
  /** Where the cells come from that replace a library's. */
  readonly libraries?: readonly CellLibrary[];
}

export interface DesignEdits {
  /** By the names that their nets have in their modules. For `rgn`, they are those that lead back. */
  readonly steps: readonly Step[];
  /** How many cells had their XOR gates expanded. */
  readonly expanded: number;
  /** The kinds of gate that the libraries lack, and that were written as primitives. */
  readonly lacking: readonly string[];
}

const YOSYS_GATES = "BUF NOT AND NAND OR NOR XOR XNOR ANDNOT ORNOT AOI3 OAI3 AOI4 OAI4".split(" ");
const GTECH_GATES = ["BUF", "NOT", ..."AND NAND OR NOR".split(" ").flatMap((gate) => [2, 3, 4, 5].map((width) => gate + width))];

/** Edits `flat.netlist`. Flatten that again to see the result. */
export function transformDesign(flat: FlatNetlist, options: DesignTransformOptions): DesignEdits {
  const { to, gates, libraries = [] } = options;
  const editable = new Editable(flat, options, to === "rgn" ? undefined : gates);
  const chooserFor = choosers(libraries);

  let [steps, expanded]: [Step[], number] = [[], 0];
  const lacking = new Set<string>();
  for (const module of editable.modules) {
    const logic = new ModuleLogic(module, editable, chooserFor);
    if (to === "rgn") {
      const done = rgnOfCells(logic);
      steps = steps.concat(done.stepsBack);
      expanded += done.expanded;
    } else if (to === "expand-xor") expanded += expandXorCells(logic);
    else {
      const rewrite = { "de-morgan": deMorganCells, resubstitute: resubstituteCells, substitute: substituteCells }[to];
      steps = steps.concat(rewrite(logic));
    }
    for (const kind of logic.writer.lacking) lacking.add(kind);
  }
  return { steps, expanded, lacking: [...lacking] };
}

/** A cell gives way to others of its own sort: the libraries', Yosys's, Design Compiler's, or primitives. */
function choosers(libraries: readonly CellLibrary[]): (cell: Cell) => CellChooser | undefined {
  const generic = (cellNames: string[]): CellChooser => new CellChooser([{ name: "generic", cellNames, cell: genericCell }]);
  const ofLibraries = new CellChooser(libraries);
  const ofYosys = generic(YOSYS_GATES.map((gate) => `$_${gate}_`));
  const ofGtech = generic(GTECH_GATES.map((gate) => `GTECH_${gate}`));
  return ({ origin, name }) => {
    if (origin === "generic") return name.startsWith("$") ? ofYosys : ofGtech;
    return origin === "library" ? ofLibraries : undefined;
  };
}
