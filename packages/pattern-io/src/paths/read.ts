import { type Circuit, InputError, locate, type PathFault } from "@atspeed/circuit";
import { CircuitNames, counted, decodeText, quote } from "@atspeed/netlist-io";
import type { Entry } from "./entry.js";
import { isTimingReport, readTimingReport } from "./opensta.js";
import { readTessentPath } from "./tessent.js";
import { readTetramaxPath } from "./tetramax.js";
import { Tokens } from "./tokens.js";

export interface PathListOptions {
  /** Named in errors and warnings. */
  readonly file?: string;
  readonly onWarning?: (message: string) => void;
}

function* readPathFile(text: string, file?: string): Generator<Entry, void> {
  const tokens = new Tokens(text, file);
  const first = tokens.peek();
  const keyword = first?.text.toLowerCase();
  if (first && keyword !== "$path" && keyword !== "path") {
    tokens.fail(
      "this is not a list of paths",
      "Give a TetraMAX $path file, a Tessent PATH file or an OpenSTA report",
      first.line,
    );
  }
  for (let ordinal = 1; tokens.peek(); ordinal++) {
    yield keyword === "path" ? readTessentPath(tokens) : readTetramaxPath(tokens, ordinal);
  }
}

/** A timing report covers the whole design, also checks and flip-flops that no delay test reaches. */
function reasonToSkip(
  { points, otherCheck }: Entry,
  names: CircuitNames,
  circuit: Circuit,
): string | undefined {
  if (otherCheck) return `it ends in a ${otherCheck} check`;

  // Such as a clock that is forwarded to a port.
  const { net = -1 } = names.find(points[0].name) ?? {};
  if (net >= circuit.sourceCount && net < circuit.firstGate)
    return `no test can launch at ${quote(points[0].name)}`;

  const outside = [points[0], points[points.length - 1]].find(({ name }) => !names.find(name));
  return outside && `${quote(outside.name)} is not in the logic under test`;
}

/**
 * The path delay faults of a TetraMAX `$path` file, a Tessent PATH file or an OpenSTA `report_checks` text, in the
 * file's order and each once. A path with no direction gives both of its faults.
 */
export function parsePathList(
  source: string | Uint8Array,
  circuit: Circuit,
  { file, onWarning }: PathListOptions = {},
): PathFault[] {
  const text = decodeText(source, { file });
  const isReport = isTimingReport(text);
  const names = new CircuitNames(circuit);
  const faults = new Map<string, PathFault>();
  const skipped: { line: number; reason: string }[] = [];
  let conditions = 0;
  for (const entry of isReport ? readTimingReport(text, file) : readPathFile(text, file)) {
    const { name, line, points } = entry;
    if (points.length === 0)
      throw new InputError(`path ${quote(name)} has no pins`, "List them in order", { file, line });
    const reason = isReport ? reasonToSkip(entry, names, circuit) : undefined;
    if (entry.hasConditions) conditions++;
    if (reason) skipped.push({ line, reason });
    for (const fault of reason ? [] : names.route(points.map((point) => ({ ...point, file })))) {
      faults.set([fault.rising, fault.source, fault.endpoint, ...fault.pins].join(), fault);
    }
  }
  if (faults.size === 0 && skipped.length > 0) {
    const [{ line, reason }] = skipped;
    throw new InputError(
      `no path of the report can be tested; for this one, ${reason}`,
      "Check that it belongs to this netlist",
      { file, line },
    );
  }
  if (faults.size === 0 && !/^\/\/ atspeed paths /.test(text)) {
    throw new InputError("the file lists no path", "Check that it is the right file", { file, line: 1 });
  }
  for (const { line, reason } of skipped)
    onWarning?.(`${locate({ file, line })}this path is left out: ${reason}.`);
  if (conditions > 0) {
    onWarning?.(
      `${locate({ file })}the conditions of ${counted(conditions, "path")} are ignored; the sensitization sets the side inputs.`,
    );
  }
  return [...faults.values()];
}
