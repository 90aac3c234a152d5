// Behavioural Verilog to a netlist of library cells, by the user's Yosys. The caller runs the program.
import { InputError, type Place } from "@atspeed/circuit";
import type { CellLibrary } from "@atspeed/design";
import { Catalogue } from "../cells/catalogue.js";
import { matcher } from "../options.js";
import { cellMaps, isForMapping } from "./cell-maps.js";
import { libertySubset } from "./liberty-subset.js";
import { FILES, scriptOf } from "./script.js";

/** One run of Yosys in an empty folder. */
interface YosysJob {
  readonly script: string;
  /** To write there, by name. */
  readonly files: ReadonlyMap<string, string>;
  /** Names to link there, each to a folder of the user's, for the files that the RTL includes. */
  readonly folders: ReadonlyMap<string, string>;
  /** The file that the script writes. */
  readonly output: string;
  readonly signal?: AbortSignal;
}

/** Resolves to Yosys's warnings and errors, and to the output if it succeeded. */
export type Yosys = (job: YosysJob) => Promise<{ readonly log: string; readonly output?: string }>;

export interface RtlSource {
  readonly text: string;
  /** Its path, beside which the files are that it includes. */
  readonly file?: string;
}

interface SynthesisOptions {
  readonly yosys: Yosys;
  /** The one with the most gates and flip-flops is mapped to. The RTL may instantiate cells of all. */
  readonly libraries: readonly { readonly text: string; readonly cells: CellLibrary }[];
  readonly top?: string;
  readonly blackBoxes?: readonly string[];
  readonly dontUse?: readonly string[];
  readonly signal?: AbortSignal;
  readonly onWarning?: (message: string) => void;
}

/** Returns a flat netlist, whose registers and named wires have `(* src = "FILE:LINE" *)`. */
export async function synthesise(sources: readonly RtlSource[], options: SynthesisOptions): Promise<string> {
  const { yosys, libraries, top, blackBoxes = [], signal, onWarning } = options;
  const names = new SourceNames(sources);
  const libraryFiles = new Map(libraries.map(({ text }, at) => [`library_${at}.lib`, text]));
  const files = new Map([...names.files, ...libraryFiles, ...mappingFiles(options)]);

  const run = (isSystemVerilog: boolean): ReturnType<Yosys> => {
    const script = scriptOf({
      sources: [...names.files.keys()],
      includeFolders: [...names.folders.keys()],
      libraries: [...libraryFiles.keys()],
      isSystemVerilog,
      top,
      blackBoxes,
    });
    return yosys({ script, files, folders: names.folders, output: FILES.netlist, signal });
  };

  // Many .v files hold SystemVerilog, and a few use its keywords as names.
  const first = await run(true);
  const second = first.output === undefined && first.log.includes("syntax error") ? await run(false) : first;
  const { log, output } = second.output === undefined ? first : second;
  if (output === undefined) throw failure(names.restored(log));

  for (const line of new Set(names.restored(log).split("\n")))
    if (line.includes("Warning: ")) onWarning?.(`Yosys: ${line.replace("Warning: ", "")}`);
  return withOwnSourceLines(output, names);
}

function mappingFiles({ libraries, dontUse }: SynthesisOptions): [name: string, text: string][] {
  const isForbidden = matcher(dontUse);
  const [richest] = libraries
    .map(({ text, cells }) => ({
      text,
      usable: new Catalogue([cells], isForbidden).cells.filter(isForMapping),
    }))
    .sort((a, b) => b.usable.length - a.usable.length);
  if (!richest?.usable.length)
    throw new InputError("there are no cells to map the RTL to", "Give a library of gates with `libraries`");

  const all = libraries.map(({ cells }) => cells);
  return [
    [FILES.mapping, libertySubset(richest.text, new Set(richest.usable.map(({ name }) => name)))],
    [FILES.cellMaps, cellMaps(new Catalogue(all, isForbidden))],
  ];
}

/** Our names for the user's files and folders, and the way back. */
class SourceNames {
  readonly files = new Map<string, string>();
  readonly folders = new Map<string, string>();

  constructor(private readonly sources: readonly RtlSource[]) {
    sources.forEach(({ text, file }, at) => {
      this.files.set(`atspeed_rtl_${at}.v`, text);
      const folder = file?.replace(/[^\\/]*$/, "");
      if (folder !== undefined && ![...this.folders.values()].includes(folder))
        this.folders.set(`atspeed_folder_${this.folders.size}`, folder);
    });
  }

  restored(text: string): string {
    return text.replace(
      /atspeed_rtl_(\d+)\.v|(atspeed_folder_\d+)\//g,
      (whole, at?: string, folder?: string) =>
        folder ? (this.folders.get(folder) ?? whole) : (this.sources[Number(at)]?.file ?? "rtl"),
    );
  }
}

function failure(log: string): InputError {
  const lines = log.trim().split("\n");
  const last = lines.findLast((line) => line.includes("ERROR: ")) ?? lines.at(-1)!;
  const [, file, line, problem = last] = /^(?:(.*):(\d+): )?ERROR: (.*?)\.?$/.exec(last) ?? [];
  const place: Place = { file, line: Number(line) || undefined };
  const remedy = /is not part of the design/.test(problem)
    ? "Give the file that defines it, or name it in `blackBoxes`"
    : /cannot be legalized/.test(problem)
      ? "Give a library that has such a flip-flop, or change the RTL"
      : "Correct that, or synthesise the design yourself and give the netlist";
  return new InputError(`Yosys cannot synthesise the design: ${problem}`, remedy, place);
}

/** Of Yosys's attributes only a place in the user's files is kept. The others are about its own scripts. */
function withOwnSourceLines(netlist: string, names: SourceNames): string {
  return netlist.replace(/^( *)\(\* (.*) \*\)\n/gm, (_, indent: string, attribute: string) => {
    const place = /^src = .*?(atspeed_(?:rtl|folder)_[^:|"]*:[1-9]\d*)/.exec(attribute)?.[1];
    if (place === undefined) return "";
    const quoted = names
      .restored(place)
      .replace(/["\\]/g, "\\$&")
      .replace(/\p{Cc}/gu, "?");
    return `${indent}(* src = "${quoted}" *)\n`;
  });
}
