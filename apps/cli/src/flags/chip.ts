import type { ChipOptions } from "@atspeed/flow";
import { InvalidArgumentError } from "commander";
import { flag, type Flag, inputFile, underHeading } from "./flag.js";
import { assignments, positiveNumber, repeatable } from "./values.js";

type Levels = ReadonlyMap<string, 0 | 1>;
type Domains = NonNullable<ChipOptions["domains"]>;

export const NETLIST_ARGUMENT = { "<netlist>": "the circuit: .bench, Verilog, BLIF or AIGER, plain or gzip" };
export const TESTS_ARGUMENTS = { ...NETLIST_ARGUMENT, "<patterns>": "a pattern file or STIL, plain or gzip" };

function alias(text: string, earlier?: ReadonlyMap<string, string>): Map<string, string> {
  const [, missing, present] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (missing === undefined) throw new InvalidArgumentError("Write MISSING=PRESENT, such as BUF_X3=BUF_X2.");
  return new Map(earlier).set(missing, present);
}

function macro(text: string, earlier?: ReadonlyMap<string, string>): Map<string, string> {
  const [, name, body = "1"] = /^([a-z_][\w$]*)(?:=(.*))?$/i.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError("Write NAME or NAME=TEXT, such as WIDTH=8.");
  return new Map(earlier).set(name, body);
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

function many<T>(syntax: string, help: string, parse: (text: string, earlier: T) => T): Flag {
  return flag(syntax, `${help} (repeatable)`).argParser(parse);
}

/** Those of `chipFlags` that say what the cells are, and the period. */
export function readingFlags(): Flag[] {
  const wanted = ["format", "top", "libraries", "cells", "defines", "blackBoxes", "cellAliases", "period"];
  return chipFlags().filter(({ optionName }) => wanted.includes(optionName));
}

export function chipFlags(): Flag[] {
  const flags = [
    ...underHeading("Reading the netlist", [
      flag("--format <format>", "its format (default: told from the file)").choices([
        "bench",
        "verilog",
        "blif",
        "aiger",
      ]),
      flag("--top <module>", "the top module (default: the one that nothing instantiates)").common(),
      inputFile("--liberty <file>", "a Liberty library of its cells (repeatable)")
        .argParser(repeatable)
        .as("libraries")
        .common(),
      inputFile("--cells <file>", "Verilog models of cells that no Liberty file has (repeatable)").argParser(
        repeatable,
      ),
      many("--define <name[=text]>", "a Verilog macro", macro).as("defines"),
      many(
        "--black-box <type>",
        "a cell or module whose outputs are unknown; * matches any text",
        repeatable,
      ).as("blackBoxes"),
      many("--cell-alias <missing=present>", "use a library cell in place of a missing one", alias).as(
        "cellAliases",
      ),
      inputFile("--sdf <file>", "delays (default: estimated from Liberty, else one per gate)").common(),
      flag("--sdf-corner <corner>", "which value of min:typ:max (default: max)").choices([
        "min",
        "typ",
        "max",
      ]),
      inputFile(
        "--sdc <file>",
        "clocks and timing exceptions; at-speed tests expect only what they promise",
      ).common(),
      flag("--period <ns>", "the clock period, for slack and the at-speed cycle (default: from --sdc)")
        .argParser(positiveNumber)
        .common(),
    ]),
    ...underHeading("Clocks and scan (default: traced from the flip-flops)", [
      inputFile(
        "--protocol <file>",
        "a STIL protocol file (SPF) with the clocks, held ports, chains and set-up",
      ),
      many("--domain <clock[:rise|:fall]>", "test only the flip-flops on this clock", domain).as("domains"),
      many("--clock <port>", "a clock; no other port is pulsed", repeatable).as("clocks"),
      many("--reset <port=level>", "a reset, and the level at which it resets", assignments).as("resets"),
      many("--scan-enable <port[=level]>", "a scan enable, and the level at which it shifts", scanEnable).as(
        "scanEnables",
      ),
      many("--scan-in <port>", "where a chain starts", repeatable).as("scanIns"),
      many("--scan-out <port>", "where a chain ends", repeatable).as("scanOuts"),
      many("--tie <port=level>", "a port that keeps one level, such as a test mode", assignments)
        .as("ties")
        .common(),
      flag("--assume-full-scan", "ignore the chains, and take every flip-flop as scanned"),
    ]),
  ];
  for (const each of flags) each.goesTo = "chip";
  return flags;
}
