import { type Circuit, type Delays, InputError, locate, type RiseFall } from "@atspeed/circuit";
import { CircuitNames, counted, quote, someOf } from "@atspeed/netlist-io";
import { fileOf, type Input, textOf } from "../../job/input.js";

const ROW = /^(?:"((?:[^"]|"")*)"|([^\s,;]+))\s*([\s,;])\s*(.*?)[\s,;]*$/;
const NUMBER = /^\+?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/** Not with three digits after it, where the comma may as well mark thousands. */
const DECIMAL_COMMA = /^\d+,(?!\d{3}$)\d+$/;

/** A net and its length per line. A path's length is then the sum over its nets. */
export function readWireLengths(input: Input, circuit: Circuit, warn: (message: string) => void): Delays {
  const file = fileOf(input);
  const names = new CircuitNames(circuit);
  const lengths = new Map<number, number>();
  let decimalMark: string | undefined;
  for (const [index, text] of textOf(input).split("\n").entries()) {
    const place = { file, line: index + 1 };
    const row = text.trim();
    const version = /^#\s*atspeed wire-lengths (\S+)/.exec(row)?.[1] ?? "1";
    if (version !== "1")
      throw new InputError(`version ${quote(version)} is unknown`, "Use a newer atspeed", place);
    if (/^(#|[\s,;]*$)/.test(row)) continue;
    const [, quoted, bare = row, separator, rest = ""] = ROW.exec(row) ?? [];
    const written = rest.replaceAll('"', "");
    const name = quoted?.replaceAll('""', '"').trim() ?? bare;
    const value =
      separator !== "," && DECIMAL_COMMA.test(written) ? written.replace(",", ".") : written.trim();
    const net = names.find(name)?.net;
    const isLength = NUMBER.test(value) && Number.isFinite(Number(value));
    const isHeading = lengths.size === 0 && net === undefined && !isLength;
    if (isHeading) continue;
    if (net === undefined) {
      throw new InputError(
        `${quote(name)} is no net of the logic under test`,
        "Check its name, or remove the line",
        place,
      );
    }
    const cells = written.split(separator === "," ? /[,;\s]+/ : /[;\s]+|,(?!\d)/);
    if (!isLength && cells.length > 1 && cells.some((cell) => NUMBER.test(cell.replace(",", ".")))) {
      throw new InputError(
        `the row of ${quote(name)} has ${cells.length + 1} columns`,
        "Keep only two: the net and its length, with a decimal point",
        place,
      );
    }
    if (!isLength)
      throw new InputError(
        `${quote(written)} is not a length`,
        "Write a net and a number, as in n1 12.5",
        place,
      );
    const mark = /[.,]/.exec(written)?.[0];
    if (mark && mark !== (decimalMark ??= mark)) {
      throw new InputError(
        "the lengths mix points and commas",
        "Write decimal points, and nothing between thousands",
        place,
      );
    }
    if ((lengths.get(net) ?? Number(value)) !== Number(value)) {
      throw new InputError(`${quote(name)} has another length already`, "Give each net one length", place);
    }
    lengths.set(net, Number(value));
  }
  if (lengths.size === 0)
    throw new InputError("no net has a length", "Write a net and a number per line", { file });

  const { cells, netNames, fanin, endpoints, sourceCount } = circuit;
  const isInner = (net: number): boolean => !!cells && cells.netInstance[net] >= 0 && cells.netPort[net] < 0;
  const missing = [...new Set([...fanin, ...endpoints])].filter((net) => !lengths.has(net) && !isInner(net));
  if (missing.length > 0) {
    const examples = someOf(missing.map((net) => netNames[net]));
    warn(
      `${locate({ file })}no length is given for ${counted(missing.length, "net")}, and 0 is used: ${examples}.`,
    );
  }
  const both = (values: Float64Array): RiseFall => ({ rise: values, fall: values });
  const reading = (nets: Int32Array): RiseFall =>
    both(Float64Array.from(nets, (net) => lengths.get(net) ?? 0));
  return {
    sources: both(new Float64Array(sourceCount)),
    pins: reading(fanin),
    endpoints: reading(endpoints),
  };
}
