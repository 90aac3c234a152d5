import { type Circuit, InputError } from "@atspeed/circuit";
import { type FlatNetlist, flatten, Netlist } from "@atspeed/design";
import { findProtocol, type Protocol, type ScanDesign, type ScanOptions } from "@atspeed/scan";
import { decodeText, decompress } from "@atspeed/text";
import { type PreprocessorOptions, readVerilog } from "@atspeed/verilog";
import { readAiger } from "./aiger/read.js";
import { looksLikeIscas85, readIscas85 } from "./bench/iscas85.js";
import { readBench } from "./bench/read.js";
import { readBlif } from "./blif/read.js";
import { formatOfFileName, formatOfText, type NetlistFormat } from "./format.js";
import { cellLibraries, type CellOptions } from "./libraries.js";

/** The options for cells and scan apply to Verilog and BLIF. */
export interface ParseOptions extends CellOptions, ScanOptions, PreprocessorOptions {
  /** By default, told from the content and then from the file's name. */
  readonly format?: NetlistFormat;
  /** Named in errors and warnings. */
  readonly file?: string;
  readonly onWarning?: (message: string) => void;
}

/** A circuit, and what else its netlist told. */
export interface Design {
  readonly circuit: Circuit;
  readonly format: NetlistFormat;
  /** For Verilog. */
  readonly scan?: ScanDesign;
  /** What was found, assumed and left out, as lines for the user. */
  readonly notes: readonly string[];
  /** The sum over the library cells, in their library's unit, if it gives areas. */
  readonly area?: number;
  /** For Verilog and BLIF: the cells behind the circuit. Its `netlist` has the modules as they were written. */
  readonly flat?: FlatNetlist;
  /** Per instance of the circuit's cell map, its instance in `flat`. */
  readonly instances?: Int32Array;
  /** For Verilog and BLIF: how the chip shifts and captures. `circuit` and `scan` are its main capture. */
  readonly protocol?: Protocol;
}

type Source = string | Uint8Array | (() => Uint8Array);

/** Reads a netlist, or throws an `InputError` that says where and why it cannot. */
export function parseNetlist(source: string | Uint8Array, options: ParseOptions = {}): Circuit {
  return parseDesign(source, options).circuit;
}

/**
 * As `parseNetlist`, for callers that also want the scan structure, the notes, or delays. Give a large file as a
 * function that loads it: its bytes are then freed once they are decoded.
 */
export function parseDesign(source: Source, options: ParseOptions = {}): Design {
  // Two steps, so that a large file's text can be freed before its modules are flattened.
  const { format, content } = read(source, options);
  const design =
    content instanceof Netlist
      ? elaborate(content, format, options)
      : { circuit: content, format, notes: [] };
  if (design.circuit.netCount > 0) return design;
  throw new InputError("the file holds no circuit", "Check that it is the right file", {
    file: options.file,
  });
}

/**
 * Reads Verilog or BLIF as it was written, to be walked, edited and written back. It derives no circuit, so loops
 * and missing cells are no obstacle.
 */
export function readModules(
  source: Source,
  options: Pick<ParseOptions, "format" | "file" | "onWarning" | "defines" | "include"> = {},
): Netlist {
  const { format, content } = read(source, options);
  if (content instanceof Netlist) return content;
  throw new InputError(`a netlist in the format ${format} has no cells or modules`, "Give Verilog or BLIF", {
    file: options.file,
  });
}

/** What `parseDesign` would give for the modules as they are now. */
export function designOf(modules: Netlist, options: ParseOptions = {}): Design {
  return elaborate(modules, options.format ?? "verilog", options);
}

/** Binary AIGER stays bytes. */
function decoded(source: Source, file?: string): string | Uint8Array {
  if (typeof source === "string") return decodeText(source);
  const bytes = decompress(typeof source === "function" ? source() : source, file);
  return /^aig \d/.test(String.fromCharCode(...bytes.subarray(0, 5))) ? bytes : decodeText(bytes, { file });
}

function read(source: Source, options: ParseOptions): { format: NetlistFormat; content: Circuit | Netlist } {
  const { file, onWarning } = options;
  const name = file?.replace(/^.*[\\/]/, "").replace(/(\.[a-z]+)?(\.gz)?$/i, "") || "top";
  const text = decoded(source, file);
  if (typeof text !== "string")
    return { format: "aiger", content: readAiger(text, { file, name, onWarning }) };
  if (!/\S/.test(text))
    throw new InputError("the file is empty", "Check that it is the right file", { file });
  const format = options.format ?? formatOfText(text) ?? formatOfFileName(file ?? "");
  switch (format) {
    case "bench":
      return {
        format,
        content: (looksLikeIscas85(text) ? readIscas85 : readBench)(text, { file, name, onWarning }),
      };
    case "aiger":
    case "aiger-ascii":
      return {
        format: "aiger-ascii",
        content: readAiger(new TextEncoder().encode(text), { file, name, onWarning }),
      };
    case "verilog":
      return { format, content: readVerilog(text, options) };
    case "blif":
      return { format, content: readBlif(text, name, file, onWarning) };
    default:
      throw new InputError(
        "this is not a netlist in a known format",
        "Give a .bench, Verilog, BLIF or AIGER file",
        { file, line: 1 },
      );
  }
}

function elaborate(modules: Netlist, format: NetlistFormat, options: ParseOptions): Design {
  const flat = flatten(modules, { ...options, libraries: cellLibraries(options.libraries) });
  const protocol = findProtocol(flat, options);
  const { circuit, scan } = protocol.mainCapture();
  const area = Number(flat.area.toPrecision(10)) || undefined;
  return {
    circuit,
    format,
    scan: format === "verilog" ? scan : undefined,
    notes: protocol.notes(),
    area,
    flat,
    instances: protocol.instances,
    protocol,
  };
}
