// The design that scan goes into: a netlist as it is, or RTL through Yosys.
import { InputError } from "@atspeed/circuit";
import { type CellOptions, flatten, type Netlist } from "@atspeed/design";
import { parseLiberty } from "@atspeed/liberty";
import { readModules } from "@atspeed/netlist-io";
import { synthesise, type Yosys } from "@atspeed/scan-insert";
import type { ChipOptions } from "../chip/load.js";
import { modelsOf, preprocessingOf } from "../chip/verilog.js";
import { fileOf, includeOf, type Input, textOf } from "../job/input.js";
import type { RunningJob } from "../job/job.js";
import { mapOf } from "../job/options.js";

export interface SourceOptions extends Pick<
  ChipOptions,
  "format" | "top" | "libraries" | "cells" | "defines" | "blackBoxes" | "cellAliases"
> {
  /** A Verilog or BLIF netlist of cells, or one or more files of RTL. */
  readonly netlist: Input | readonly Input[];
  /** Synthesises RTL: give `runYosys` of `@atspeed/runner`. */
  readonly yosys?: Yosys;
  /** Cells not to add, besides those that the library marks. */
  readonly dontUse?: readonly string[];
}

export interface Source {
  /** The netlist of cells. Each call reads it anew, to be edited. */
  read(): Netlist;
  readonly cells: CellOptions;
  /** The netlist, if Yosys made it. */
  readonly synthesised?: string;
}

/** Words that only RTL needs. In a file that does not read as a netlist, they tell that this is no mistake. */
const RTL_WORDS = /^[^/\n]*(\b(always\w*|generate|function|parameter)\b|`(define|include))/m;

export async function readSource(options: SourceOptions, job: RunningJob): Promise<Source> {
  const { format, top, blackBoxes, dontUse, yosys } = options;
  const files = [options.netlist].flat().map((input) => ({ file: fileOf(input), text: textOf(input) }));
  if (files.length === 0) throw new InputError("there is no design", "Give a file in `netlist`");

  const libraries = [options.libraries ?? []].flat().map((input) => {
    const text = textOf(input);
    return { text, cells: parseLiberty(text, { file: fileOf(input), include: includeOf(input) }) };
  });
  const cells: CellOptions = {
    libraries: [...libraries.map((library) => library.cells), ...modelsOf(options, job.warn)],
    top,
    blackBoxes,
    cellAliases: options.cellAliases && mapOf(options.cellAliases),
  };

  const [{ file, text }] = files;
  const preprocessing = preprocessingOf([options.netlist].flat()[0], options.defines);
  const read = (): Netlist => readModules(text, { file, format, ...preprocessing });
  if (files.length === 1) {
    let first = asNetlist(read, cells, text);
    const firstOrFresh = (): Netlist => {
      const netlist = first ?? read();
      first = undefined;
      return netlist;
    };
    if (first) return { read: firstOrFresh, cells };
  }

  if (libraries.length === 0)
    throw new InputError("the design is RTL", "Give `libraries`: the cells to synthesise it to", { file });
  if (!yosys)
    throw new InputError("the design is RTL", "Give `yosys` to synthesise it, or a netlist of cells", {
      file,
    });
  const { signal, onProgress } = job.run;
  onProgress?.({ phase: "synthesising", fraction: 0 });
  const synthesised = await synthesise([...macroFile(preprocessing.defines), ...files], {
    yosys,
    libraries,
    top,
    blackBoxes,
    dontUse,
    signal,
    onWarning: job.warn,
  });
  return { read: () => readModules(synthesised, { file: "Yosys's netlist" }), cells, synthesised };
}

/** Yosys keeps macros from one file to the next. */
function macroFile(defines?: ReadonlyMap<string, string>): { file: string; text: string }[] {
  const text = [...(defines ?? [])].map(([name, body]) => `\`define ${name} ${body}\n`).join("");
  return text ? [{ file: "defines.v", text }] : [];
}

/** Undefined for RTL: what does not read as gates, has a `reg`, or has logic and not one cell of the libraries. */
function asNetlist(read: () => Netlist, options: CellOptions, text: string): Netlist | undefined {
  try {
    const netlist = read();
    const { cells, registerBits } = flatten(netlist, options);
    const isUnmapped =
      !!options.libraries?.length &&
      cells.some(({ origin, pins }) => origin === "primitive" && pins.length > 1) &&
      !cells.some(({ origin }) => origin === "library");
    return registerBits.size > 0 || isUnmapped ? undefined : netlist;
  } catch (error) {
    if (error instanceof InputError && (/synthesise/i.test(error.remedy) || RTL_WORDS.test(text)))
      return undefined;
    throw error;
  }
}
