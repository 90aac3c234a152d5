// The flags that several commands share. Each function makes fresh options, since a command owns its own.
import type { Effort, Fill } from "@atspeed/atpg-core";
import { InputError, type Launch } from "@atspeed/circuit";
import type { TesterMode } from "@atspeed/pattern-io";
import type { Sensitization } from "@atspeed/circuit";
import { Option } from "commander";
import type { Invocation } from "../scale/invocation.js";
import type { Design } from "../design/load.js";
import { underHeading } from "./command.js";
import { warn } from "./terminal.js";
import { assignments, integer, positiveNumber } from "./values.js";

export interface TestModeFlags {
  readonly launch: Launch;
  readonly holdInputs?: boolean;
  readonly maskOutputs?: boolean;
  readonly inputLaunch?: boolean;
  readonly constrain?: ReadonlyMap<string, 0 | 1>;
}

export function testModeOptions(): Option[] {
  return underHeading("What the tester can do", [
    new Option("--launch <mode>", "where the second vector's state comes from")
      .choices(["enhanced", "capture", "shift"])
      .default("enhanced"),
    new Option("--hold-inputs", "inputs keep their value between the two vectors"),
    new Option("--mask-outputs", "only flip-flops observe"),
    new Option("--constrain <name=value>", "hold an input at 0 or 1 (repeatable)").argParser(assignments),
  ]);
}

/** Given the design, it accepts a constraint that only repeats the level of a reset, scan enable or other held port. */
export function testModeOf(flags: TestModeFlags, design?: Design): TesterMode {
  const { launch, holdInputs, maskOutputs, inputLaunch } = flags;
  const constraints = new Map(flags.constrain);
  for (const { name, role, value } of design?.scan?.ports ?? []) {
    if (value === undefined) continue;
    if (constraints.get(name) === 1 - value) {
      const remedy = `Leave out the constraint, or give the port another role, as with --tie ${name}=${1 - value}`;
      throw new InputError(
        `cannot constrain "${name}" to ${1 - value}: as a ${role} port it rests at ${value}`,
        remedy,
      );
    }
    constraints.delete(name);
    if (launch === "shift" && role === "scan-enable" && design?.circuit.netNames.includes(name)) {
      warn(
        `"${name}" feeds gates, which a shift launch switches too. Coverage takes it as ${value} under both vectors, and may be too high for those gates.`,
      );
    }
  }
  return { launch, holdInputs, maskOutputs, inputLaunch, constraints };
}

export interface RunFlags {
  readonly jobs?: number;
  readonly timeLimit?: number;
  readonly redis?: string;
  readonly checkpoint?: string;
  /** Set along with `checkpoint`. */
  readonly invocation?: Invocation;
  /** Set by a command whose work is often too short for a second thread: see `ThreadPoolOptions`. */
  readonly aloneMs?: number;
}

const MOST_JOBS = 1024;

export function jobsOption(): Option {
  return new Option("-j, --jobs <n>", "threads to use (default: one per core)").argParser(
    integer(1, MOST_JOBS),
  );
}

export function runOptions(): Option[] {
  return underHeading("Running", [
    jobsOption(),
    new Option("--time-limit <seconds>", "stop then, and report what has been found").argParser(
      positiveNumber,
    ),
    new Option("--checkpoint <folder>", "save progress there; the same command then resumes from it"),
    new Option("--redis <url>", "run the tasks on the workers of this Redis server"),
  ]);
}

export interface SearchFlags {
  readonly seed: number;
  readonly effort: Effort;
  readonly fill: Fill;
}

export function seedOption(): Option {
  return new Option("--seed <n>", "the same seed gives the same result").argParser(integer(0)).default(1);
}

export function effortOption(): Option {
  return new Option("--effort <level>", "how much work goes into hard faults and small test sets")
    .choices(["low", "normal", "high"])
    .default("normal");
}

export function fillOption(): Option {
  return new Option("--fill <how>", "values for the inputs that a test does not need")
    .choices(["random", "0", "1", "adjacent", "x"])
    .default("random");
}

export interface SensitizationFlags {
  readonly sensitization: Sensitization | "best";
}

export function sensitizationOption(): Option {
  return new Option(
    "--sensitization <kind>",
    "which tests count; best is robust where possible, else non-robust",
  )
    .choices(["robust", "non-robust", "best"])
    .default("best");
}
