import { type Circuit, InputError } from "@atspeed/circuit";
import type { FlatNetlist } from "@atspeed/design";
import { gzipSync } from "fflate";
import { writeAiger } from "../aiger/write.js";
import { writeBench } from "../bench/write.js";
import { writeBlif } from "../blif/write.js";
import type { NetlistFormat } from "../format.js";
import { busesOf } from "../verilog/buses.js";
import { writeVerilog } from "../verilog/write.js";

export interface WriteOptions {
  readonly format: NetlistFormat;
  readonly gzip?: boolean;
  /** Of the design that the circuit came from. With it, Verilog keeps the buses of ports and flip-flops. */
  readonly flat?: FlatNetlist;
  /** Told of renamed ports, and of whatever else the format cannot hold. */
  readonly onWarning?: (message: string) => void;
}

type TextFormat = Exclude<NetlistFormat, "aiger">;

/** Writes a circuit's gates: as text, or as bytes for binary AIGER and for gzip. */
export function writeNetlist(
  circuit: Circuit,
  options: WriteOptions & { format: TextFormat; gzip?: false },
): string;
export function writeNetlist(circuit: Circuit, options: WriteOptions): string | Uint8Array;
export function writeNetlist(circuit: Circuit, options: WriteOptions): string | Uint8Array {
  if (circuit.scanChains.length > 0)
    options.onWarning?.("The scan chains are not written, only the logic between the flip-flops.");
  const content = contentOf(circuit, options);
  if (!options.gzip) return content;
  return gzipSync(typeof content === "string" ? new TextEncoder().encode(content) : content, { mtime: 0 });
}

function contentOf(circuit: Circuit, { format, flat, onWarning }: WriteOptions): string | Uint8Array {
  switch (format) {
    case "bench":
      return writeBench(circuit, onWarning);
    case "verilog":
      return writeVerilog(circuit, flat && busesOf(circuit, flat), onWarning);
    case "blif":
      return writeBlif(circuit, onWarning);
    case "aiger":
      return writeAiger(circuit, true, onWarning);
    case "aiger-ascii":
      return new TextDecoder().decode(writeAiger(circuit, false, onWarning));
    default:
      throw new InputError(
        `"${String(format)}" is not a netlist format`,
        "Use bench, verilog, blif, aiger or aiger-ascii",
      );
  }
}
