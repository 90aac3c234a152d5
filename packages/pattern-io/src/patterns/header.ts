import { type Circuit, InputError, locate, type Place } from "@atspeed/circuit";
import { quote } from "@atspeed/netlist-io";

/** The version that a comment line states, if it states one. */
export function versionIn(comment: string): string | undefined {
  return /^#\s*atspeed patterns (\d\S*)\s*$/.exec(comment)?.[1];
}

/** What a pattern file calls a capture. */
export function captureName({ name }: { readonly name?: string }): string {
  return name || "main";
}

export function sourceNames(circuit: Circuit): string[] {
  return circuit.netNames.slice(0, circuit.sourceCount);
}

/** A flip-flop's data pin goes by its output net, which may also be the name of an output. */
export function endpointNames(circuit: Circuit): string[] {
  return [...circuit.outputNames, ...circuit.netNames.slice(circuit.inputCount, circuit.sourceCount)];
}

/** A name stands bare where it can, and as a JSON string where it cannot. */
export function formatNames(names: readonly string[]): string {
  const isBare = (name: string): boolean => /^(?!")[^\s\p{Cc}\p{Cs}]+$/u.test(name);
  return names.map((name) => ` ${isBare(name) ? name : JSON.stringify(name)}`).join("");
}

export function parseNames(text: string, place: Place): string[] {
  return (text.match(/"[^"\\]*(?:\\.[^"\\]*)*"(?![^ \t])|[^ \t]+/gs) ?? []).map((word) => {
    if (!word.startsWith('"')) return word;
    try {
      return JSON.parse(word) as string;
    } catch {
      throw new InputError(`the quoted name ${quote(word)} is malformed`, "Write it as a JSON string", place);
    }
  });
}

/** Lets a file that atspeed wrote open where the design's circuit has since gained sources or lost outputs. */
export interface Leeway {
  /** The ports that may stand in `outputs` without being outputs of the circuit. */
  readonly ports: ReadonlySet<string>;
  readonly onWarning?: (message: string) => void;
}

/** Per column, its index among `known`, or -1. Where several have one name, each mention takes the next. */
export function resolveColumns(
  names: string[],
  known: string[],
  what: "input" | "output",
  place: Place,
  leeway?: Leeway,
): Int32Array {
  const unused = new Map<string, number[]>();
  for (let index = known.length - 1; index >= 0; index--) {
    const same = unused.get(known[index]);
    if (same) same.push(index);
    else unused.set(known[index], [index]);
  }
  const remedy = "Check that the patterns were made for this netlist";
  const columns = Int32Array.from(names, (name, column) => {
    const same = unused.get(name);
    if (what === "output" && leeway?.ports.has(name)) {
      // A port is named before a flip-flop of the same name.
      const isSurplus = !same || (same.length === 1 && names.includes(name, column + 1));
      if (isSurplus) return -1;
    }
    if (!same) throw new InputError(`the circuit has no ${what} or flip-flop ${quote(name)}`, remedy, place);
    const index = same.pop();
    if (index === undefined) throw new InputError(`${quote(name)} is named twice`, "Name it once", place);
    return index;
  });
  if (what === "input" && columns.length < known.length) {
    const missing = known.filter((name) => unused.get(name)?.length);
    const others = missing.length > 1 ? ` and ${missing.length - 1} more` : "";
    const problem = `the inputs line lacks ${quote(missing[0])}${others}`;
    if (!leeway || columns.length === 0) throw new InputError(problem, remedy, place);
    leeway.onWarning?.(
      `${locate(place)}${problem}, taken as x. Generate the tests again to set every source.`,
    );
  }
  return columns;
}
