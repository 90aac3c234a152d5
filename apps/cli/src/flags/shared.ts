// The flags that several commands share. Each function makes fresh ones, since a command owns its own.
import { commandFlag, flag, type Flag, inputFile, outputFile, underHeading } from "./flag.js";
import { assignments, integer, positiveNumber } from "./values.js";

export const MOST_PATHS = 1_000_000;
const MOST_JOBS = 1024;

export function modeFlags(): Flag[] {
  return underHeading("What the tester can do", [
    flag("--launch <mode>", "where the second vector's state comes from")
      .choices(["enhanced", "capture", "shift"])
      .default("enhanced")
      .common(),
    flag("--hold-inputs", "inputs keep their value between the two vectors"),
    flag("--mask-outputs", "only flip-flops observe"),
    flag("--constrain <name=value>", "hold an input at 0 or 1 (repeatable)")
      .argParser(assignments)
      .as("constraints"),
  ]);
}

export function inputLaunchFlag(): Flag {
  return flag("--input-launch", "a test may also leave out the launch clock, so that only inputs change");
}

export function saveFlags(): Flag[] {
  return underHeading("Writing the tests", [
    outputFile(
      "-o, --output <file>",
      "a pattern file, or STIL if the name ends in .stil; add .gz for gzip",
    ).common(),
    commandFlag("--responses", "give each row of the pattern file its expected response"),
    outputFile("--testbench <file>", "a self-checking Verilog testbench for the netlist").common(),
    outputFile("--pin-table <file>", "the pin values of each cycle, for a rig that is no tester"),
    outputFile("--player <file>", "MicroPython that plays that table on the Tiny Tapeout demo board"),
    commandFlag(
      "--input-delay <ns>",
      "in STIL and the testbench, from the launch edge until inputs change (default: 1% of --period)",
    ).argParser(positiveNumber),
  ]);
}

export function jobsFlag(): Flag {
  return commandFlag("-j, --jobs <n>", "threads to use (default: one per core, within the CPU quota)")
    .argParser(integer(1, MOST_JOBS))
    .common();
}

export function timeLimitFlag(help: string): Flag {
  return commandFlag("--time-limit <seconds>", help).argParser(positiveNumber).common();
}

export function runFlags(): Flag[] {
  return underHeading("Running", [
    jobsFlag(),
    timeLimitFlag("stop then, and report what has been found"),
    commandFlag("--checkpoint <folder>", "save progress there; the same command then resumes from it"),
    commandFlag("--redis <url>", "run the tasks on the workers of this Redis server"),
  ]);
}

export function reportFlag(): Flag {
  return outputFile("--report <file>", "write the result as one HTML page that works offline").common();
}

export function seedFlag(): Flag {
  return flag("--seed <n>", "the same seed gives the same result").argParser(integer(0)).default(1);
}

export function effortFlag(): Flag {
  return flag("--effort <level>", "how much work goes into hard faults and small test sets")
    .choices(["low", "normal", "high"])
    .default("normal")
    .common();
}

export function sensitizationFlag(): Flag {
  return flag("--sensitization <kind>", "which tests count; best is robust where possible, else non-robust")
    .choices(["robust", "non-robust", "best"])
    .default("best");
}

/** How transitions are simulated in time, for the supply current. */
export function eventFlags(): Flag[] {
  return [
    inputFile(
      "--gate-delays <file>",
      "lines of: gate, delay in ns, and optionally the falling delay",
    ).conflicts("sdf"),
    flag("--delay-mode <mode>", "inertial drops pulses shorter than a gate's delay")
      .choices(["transport", "inertial"])
      .default("transport"),
    flag("--max-events <n>", "the most transitions under one pair (default: 4000000)").argParser(
      integer(1, 2 ** 28),
    ),
  ];
}
