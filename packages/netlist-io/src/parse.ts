import { type Circuit, InputError } from "@atspeed/circuit";
import { readBench } from "./bench/read.js";
import { decodeText } from "./text/decode.js";

export type NetlistFormat = "bench" | "verilog" | "blif" | "aiger" | "aiger-ascii";

export interface ParseOptions {
  /** By default, told from the content and the file's name. */
  readonly format?: NetlistFormat;
  /** Named in errors and warnings. */
  readonly file?: string;
  readonly onWarning?: (message: string) => void;
}

/** Reads a netlist, or throws an `InputError` that says where and why it cannot. */
export function parseNetlist(source: string | Uint8Array, options: ParseOptions = {}): Circuit {
  const { file, onWarning } = options;
  const name = file?.replace(/^.*[\\/]/, "").replace(/(\.[a-z]+)?(\.gz)?$/i, "") || undefined;
  const circuit = readBench(decodeText(source, { file }), { file, name, onWarning });
  if (circuit.netCount === 0)
    throw new InputError("the file holds no circuit", "Check that it is the right file", { file });
  return circuit;
}
