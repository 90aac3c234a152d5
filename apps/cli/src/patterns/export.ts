import { InputError } from "@atspeed/circuit";
import { compareResponses, enforceTestMode } from "@atspeed/pattern-io";
import type { DesignFlags } from "../design/flags.js";
import { designFiles, loadDesign } from "../design/load.js";
import { type TestModeFlags, testModeOf } from "../frame/options.js";
import { checkDestinations } from "../frame/output.js";
import { type OutputFlags, printResult } from "../frame/print.js";
import type { SaveFlags } from "./flags.js";
import { checkResponses } from "./load.js";
import { readPatterns } from "./read.js";
import { patternSaver } from "./save.js";

export type ExportFlags = DesignFlags & TestModeFlags & SaveFlags & OutputFlags;

export async function exportPatterns(netlist: string, file: string, flags: ExportFlags): Promise<void> {
  if (flags.output === undefined && flags.testbench === undefined) {
    throw new InputError("there is nothing to write", "Give -o FILE, --testbench FILE or both");
  }
  checkDestinations([flags.output, flags.testbench], [...designFiles(netlist, flags), file]);
  const design = await loadDesign(netlist, flags);
  const { circuit } = design;
  const mode = testModeOf(flags, design);
  const read = await readPatterns(file, design);
  const isStatic = read.pairs.every(({ v1, v2 }) => v1 === v2);
  const save = patternSaver(design, mode, flags, isStatic);
  // Among pairs, a single vector is applied twice, so it too must obey the launch mode.
  const pairs = read.pairs.map(({ v1, v2 }) => ({ v1, v2: v1 === v2 && !isStatic ? v2.slice() : v2 }));
  enforceTestMode(circuit, { pairs, lines: read.lines }, mode, { file });
  const stil = "comparison" in read ? read : undefined;
  const comparison = stil?.comparison ?? compareResponses(circuit, read, mode, { file });
  save(pairs);
  printResult(flags, {
    json: {
      circuit: circuit.name,
      pairs: pairs.length,
      ungraded: stil?.ungraded,
      mismatches: comparison?.mismatches,
    },
    rows: [
      ["Circuit", circuit.name],
      [isStatic ? "Vectors" : "Pairs", pairs.length],
      ["Tests left out", stil?.ungraded || undefined],
      ["Mismatches", comparison?.mismatches],
    ],
  });
  checkResponses(comparison);
}
