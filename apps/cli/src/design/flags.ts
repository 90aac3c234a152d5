// Loaded for every `--help`: import nothing heavy here.
import type { NetlistFormat, ParseOptions, SdfOptions } from "@atspeed/netlist-io";
import { InvalidArgumentError, Option } from "commander";
import { underHeading } from "../frame/command.js";
import { assignments, positiveNumber, repeatable } from "../frame/values.js";

type Levels = ReadonlyMap<string, 0 | 1>;
type Domains = NonNullable<ParseOptions["domains"]>;

export interface DesignFlags {
  readonly format?: NetlistFormat;
  readonly top?: string;
  readonly liberty?: readonly string[];
  readonly blackBox?: readonly string[];
  readonly cellAlias?: ReadonlyMap<string, string>;
  readonly sdf?: string;
  readonly sdfCorner?: SdfOptions["corner"];
  readonly period?: number;
  readonly clock?: readonly string[];
  readonly domain?: Domains;
  readonly reset?: Levels;
  readonly scanEnable?: Levels;
  readonly scanIn?: readonly string[];
  readonly scanOut?: readonly string[];
  readonly tie?: Levels;
  readonly assumeFullScan?: boolean;
}

export const NETLIST_ARGUMENT = { "<netlist>": "the circuit: .bench, Verilog, BLIF or AIGER, plain or gzip" };

function alias(text: string, earlier?: ReadonlyMap<string, string>): Map<string, string> {
  const [, missing, present] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (missing === undefined) throw new InvalidArgumentError("Write MISSING=PRESENT, such as BUF_X3=BUF_X2.");
  return new Map(earlier).set(missing, present);
}

function domain(text: string, earlier: Domains = []): Domains {
  const edge = (["rise", "fall"] as const).find((each) => text.endsWith(`:${each}`));
  const port = edge ? text.slice(0, -edge.length - 1) : text;
  if (earlier.some((each) => each.port === port))
    throw new InvalidArgumentError("Test one edge of a clock in a run.");
  return [...earlier, { port, edge }];
}

function scanEnable(text: string, earlier?: Levels): Levels {
  return assignments(text.includes("=") ? text : `${text}=1`, earlier);
}

function many<T>(flag: string, help: string, parse: (text: string, earlier: T) => T): Option {
  return new Option(flag, `${help} (repeatable)`).argParser(parse);
}

export function designOptions(): Option[] {
  return [
    ...underHeading("Reading the netlist", [
      new Option("--format <format>", "its format (default: told from the file)").choices([
        "bench",
        "verilog",
        "blif",
        "aiger",
      ]),
      new Option("--top <module>", "the top module (default: the one that nothing instantiates)"),
      many("--liberty <file>", "a Liberty library of its cells", repeatable),
      many(
        "--black-box <type>",
        "a cell or module whose outputs are unknown; * matches any text",
        repeatable,
      ),
      many("--cell-alias <missing=present>", "use a library cell in place of a missing one", alias),
      new Option("--sdf <file>", "delays (default: estimated from Liberty, else one per gate)"),
      new Option("--sdf-corner <corner>", "which value of min:typ:max (default: max)").choices([
        "min",
        "typ",
        "max",
      ]),
      new Option("--period <ns>", "the clock period, for slack and the at-speed cycle").argParser(
        positiveNumber,
      ),
    ]),
    ...underHeading("Clocks and scan (default: traced from the flip-flops)", [
      many("--domain <clock[:rise|:fall]>", "test only the flip-flops on this clock", domain),
      many("--clock <port>", "a clock; no other port is pulsed", repeatable),
      many("--reset <port=level>", "a reset, and the level at which it resets", assignments),
      many("--scan-enable <port[=level]>", "a scan enable, and the level at which it shifts", scanEnable),
      many("--scan-in <port>", "where a chain starts", repeatable),
      many("--scan-out <port>", "where a chain ends", repeatable),
      many("--tie <port=level>", "a port that keeps one level, such as a test mode", assignments),
      new Option("--assume-full-scan", "ignore the chains, and take every flip-flop as scanned"),
    ]),
  ];
}
