import { type Delays, InputError, locate } from "@atspeed/circuit";
import { counted, decodeText, nanoseconds, quote, someOf } from "@atspeed/text";
import { type Annotation, annotationFor, type TimedDesign } from "../annotation.js";
import { distribute } from "../distribute.js";
import { type Corner, Entries } from "./entries.js";
import { type List, ListReader, textOf } from "./lists.js";

export interface SdfOptions {
  /** Named in errors and warnings. */
  readonly file?: string;
  /** Which value of min:typ:max. Default `max`. */
  readonly corner?: Corner;
  readonly onWarning?: (message: string) => void;
}

export interface SdfResult {
  /** In ns. Clocks are ideal: a path runs from the clock pin of its flip-flop, and ends with the setup time. */
  readonly delays: Delays;
  /** Each entry that fits nothing in the netlist, as `file:line: cause`. */
  readonly unmatched: readonly string[];
}

const UNMATCHED_SHOWN = 5;

/** Reads the delays of a design from `parseDesign`. A file that mostly fits another netlist is an `InputError`. */
export function parseSdf(
  source: string | Uint8Array,
  design: TimedDesign,
  options: SdfOptions = {},
): SdfResult {
  const { delays, unmatched } = annotateFromSdf(source, design, options);
  return { delays, unmatched };
}

/** The same, with the times on the pins of cells. `isEarly` is as `Annotation` takes it. */
export function annotateFromSdf(
  source: string | Uint8Array,
  design: TimedDesign,
  options: SdfOptions,
  isEarly = false,
): SdfResult & { readonly annotation: Annotation } {
  const { file, corner = "max", onWarning } = options;
  const { circuit } = design;
  const annotation = annotationFor(design, isEarly);
  if (!annotation || !circuit.cells) {
    throw new InputError(
      "SDF times cell instances, and the netlist has none",
      "Give the cell netlist that this file was written for",
      { file },
    );
  }
  const reader = new ListReader(decodeText(source, { file }), file);
  const entries = new Entries(reader, annotation, corner);
  if (reader.enter() !== "DELAYFILE")
    throw reader.error("this does not start with (DELAYFILE", "Check that it is an SDF file");
  for (let keyword = reader.enter(); keyword; keyword = reader.enter()) {
    if (keyword === "CELL") readCell(reader, entries);
    else readHeader(keyword, reader.rest(), entries);
  }
  if (!reader.atEnd())
    throw reader.error("text follows the end of DELAYFILE", "Check the brackets before this line");

  const { misses, matched } = entries;
  const firstMiss = misses.at(0);
  const unmatched = misses.map(({ line, problem }) => `${locate({ file, line })}${problem}`);
  if (matched === 0 || unmatched.length > matched) {
    const cause = firstMiss
      ? `${firstMiss.problem}, and most other entries do not fit either`
      : "the file holds no delays";
    throw reader.error(
      cause,
      `Give the SDF that was written for this netlist of ${quote(circuit.name)}`,
      firstMiss?.line,
    );
  }
  for (const message of unmatched.slice(0, UNMATCHED_SHOWN)) onWarning?.(`${message}. The entry is skipped.`);
  if (unmatched.length > UNMATCHED_SHOWN)
    onWarning?.(`${locate({ file })}in all, ${unmatched.length} entries match nothing in the netlist.`);
  const { fasterRepeats } = entries;
  if (fasterRepeats.length > 0) {
    onWarning?.(
      `${locate({ file, line: fasterRepeats[0] })}a faster IOPATH replaces the one before it, as in a simulator (${counted(fasterRepeats.length, "time")} in all). Paths may be longer than they seem.`,
    );
  }
  const { delays, untimed } = distribute(circuit, circuit.cells, annotation);
  if (untimed.length > 0)
    onWarning?.(
      `${locate({ file })}delays are missing for ${counted(untimed.length, "instance")}, and taken as 0: ${someOf(untimed)}.`,
    );
  return { delays, unmatched, annotation };
}

function wordOf({ items }: List): string {
  return items.map(textOf).join("").replace(/^"|"$/g, "");
}

function readHeader(keyword: string, list: List, entries: Entries): void {
  const word = wordOf(list);
  if (keyword === "DIVIDER") {
    if (word !== "." && word !== "/")
      throw entries.reader.error(`${quote(word)} is not a divider`, "Use . or /", list.line);
    entries.targets.divider = word;
  } else if (keyword === "TIMESCALE") {
    const scale = nanoseconds(word);
    if (!scale)
      throw entries.reader.error(
        `${quote(word)} is not a time scale`,
        "Write one such as 1ns or 100ps",
        list.line,
      );
    entries.nanosecondsPerUnit = scale;
  }
}

function readCell(reader: ListReader, entries: Entries): void {
  const { targets } = entries;
  const field = (keyword: string): List => {
    if (reader.enter() === keyword) return reader.rest();
    throw reader.error(`this CELL lacks its ${keyword}`, 'Start it with (CELLTYPE "type") (INSTANCE name)');
  };
  const type = wordOf(field("CELLTYPE")).replace(/^\\/, "").trim();
  const named = field("INSTANCE");
  const path = targets.path(wordOf(named));
  const instance = targets.instance(path);
  const instances = path === "*" ? targets.instancesOfType(type) : instance === undefined ? [] : [instance];

  let problem: string | undefined;
  const isInert = targets.isInert(path) || targets.flat.skipped.has(type);
  const actual = instance === undefined ? type : targets.flat.cells[instance].name;
  if (actual !== type)
    problem = `instance ${quote(path)} is a ${actual} in the netlist, not a ${quote(type)}`;
  else if (instances.length === 0 && !isInert && !targets.isModule(path))
    problem = `there is no instance ${quote(path)} of ${quote(type)}`;
  if (problem) entries.miss(named.line, problem);
  if (problem || isInert) return void reader.rest();

  for (let section = reader.enter(); section; section = reader.enter()) {
    if (section !== "DELAY" && section !== "TIMINGCHECK") {
      reader.rest();
      continue;
    }
    for (let keyword = reader.enter(); keyword; keyword = reader.enter()) {
      const context = { path, instances, increment: keyword === "INCREMENT" };
      if (section === "TIMINGCHECK") entries.check(keyword, reader.rest(), context);
      else if (keyword !== "ABSOLUTE" && keyword !== "INCREMENT") reader.rest();
      else
        for (let entry = reader.enter(); entry; entry = reader.enter())
          entries.delay(entry, reader.rest(), context);
    }
  }
}
