import { Option } from "commander";
import { underHeading } from "../frame/command.js";
import { positiveNumber } from "../frame/values.js";

export interface SaveFlags {
  readonly output?: string;
  readonly responses?: boolean;
  readonly testbench?: string;
  readonly inputDelay?: number;
}

export function saveOptions(): Option[] {
  return underHeading("Writing the tests", [
    new Option("-o, --output <file>", "a pattern file, or STIL if the name ends in .stil; add .gz for gzip"),
    new Option("--responses", "give each row of the pattern file its expected response"),
    new Option("--testbench <file>", "a self-checking Verilog testbench for the netlist"),
    new Option(
      "--input-delay <ns>",
      "in STIL and the testbench, from the launch edge until inputs change (default: 1% of --period)",
    ).argParser(positiveNumber),
  ]);
}

export function inputLaunchOption(): Option {
  return new Option(
    "--input-launch",
    "a test may also leave out the launch clock, so that only inputs change",
  );
}
