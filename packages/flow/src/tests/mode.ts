// What the tester can do: from a job's options, or from the tests that it is given.
import { InputError, type Launch, oneOf } from "@atspeed/circuit";
import { someOf } from "@atspeed/netlist-io";
import { enforceTestMode, type PatternSet, type TesterMode } from "@atspeed/pattern-io";
import type { Chip } from "../chip/chip.js";
import type { ModelName } from "../faults/model-names.js";
import type { RunningJob } from "../job/job.js";
import { type Levels, levelsOf } from "../job/options.js";
import { isTestSet, type TestSource } from "./test-set.js";

export interface ModeOptions {
  /**
   * Where the second vector's state comes from. Default: "capture" for a chip with scan chains, which is what they
   * can apply, and "enhanced" otherwise.
   */
  readonly launch?: Launch;
  /** Inputs keep their value between the two vectors. */
  readonly holdInputs?: boolean;
  /** Only flip-flops observe. */
  readonly maskOutputs?: boolean;
  /** Inputs to hold. Naming a reset, scan enable or tied port at the level where it rests does no harm. */
  readonly constraints?: Levels;
}

export interface InputLaunchOption {
  /** A test may also leave out the launch clock, so that only inputs change. */
  readonly inputLaunch?: boolean;
}

export const MODE_OPTIONS = ["launch", "holdInputs", "maskOutputs", "constraints"] as const;

type Given = ModeOptions & InputLaunchOption;

/** A chip under a test mode, within a job. */
export interface Setting {
  readonly chip: Chip;
  readonly mode: TesterMode;
  readonly job: RunningJob;
  /** The faults that the tests are read for, if the job is about some. */
  readonly model?: ModelName;
  /** STIL is read for every capture, as when its tests are to be written again. */
  readonly wantsAllCaptures?: boolean;
}

export function defaultLaunch({ scan }: Chip): Launch {
  return scan?.chains.length ? "capture" : "enhanced";
}

export function modeOf(chip: Chip, options: Given, job: RunningJob, otherwise: Launch): TesterMode {
  const { holdInputs, maskOutputs, inputLaunch } = options;
  const launch = oneOf<Launch>("`launch`", options.launch ?? otherwise, ["enhanced", "capture", "shift"]);
  const constraints = levelsOf("constraints", options.constraints) ?? new Map<string, 0 | 1>();

  for (const { name, role, value } of chip.scan?.ports ?? []) {
    if (value === undefined) continue;
    if (constraints.get(name) === 1 - value) {
      throw new InputError(
        `cannot constrain "${name}" to ${1 - value}: as a ${role} port it rests at ${value}`,
        `Leave out the constraint, or give the port another role, as with \`ties: ${name}=${1 - value}\``,
      );
    }
    constraints.delete(name);

    if (launch === "shift" && role === "scan-enable" && chip.circuit.netNames.includes(name)) {
      job.warn(
        `"${name}" feeds gates, which a shift launch switches too. Transition faults behind it count as blocked. Other models take it as ${value} under both vectors, and may claim too much there.`,
      );
    }
  }
  return { launch, holdInputs, maskOutputs, inputLaunch, constraints };
}

/** The timing is promised only in the case that the SDC analyses, so new tests keep to that where they are free to. */
export function atSpeedModeOf(chip: Chip, options: Given, job: RunningJob): TesterMode {
  const mode = modeOf(chip, options, job, defaultLaunch(chip));
  const isFree = (name: string): boolean =>
    chip.scan?.ports.find((port) => port.name === name)?.value === undefined;
  const held = [...(chip.timing?.heldInputs ?? [])].filter(([name]) => isFree(name));
  return { ...mode, constraints: new Map([...held, ...(mode.constraints ?? [])]) };
}

/** A tester does not know when the pulses of a clock controller come, so it can neither launch nor observe. */
export function throughControllers({ scan }: Chip, mode: TesterMode, job: RunningJob): TesterMode {
  if (!scan?.clockControllers?.length || mode.launch !== "capture") return mode;
  const clocks = someOf(scan.clockControllers.map(({ fastClock }) => fastClock));
  job.note(`the chip cuts its at-speed pulses out of ${clocks}, so inputs are held and outputs masked.`);
  return { ...mode, holdInputs: true, maskOutputs: true };
}

/** A test set has its own mode. A file has that of the options, and by default one that any pair obeys. */
export function modeOfTests(chip: Chip, tests: TestSource, options: Given, job: RunningJob): TesterMode {
  if (!isTestSet(tests)) return modeOf(chip, options, job, "enhanced");

  const { mode } = tests;
  const other = [...MODE_OPTIONS, "inputLaunch" as const].find(
    (name) => options[name] !== undefined && options[name] !== (mode[name] ?? false),
  );
  if (other === undefined) return mode;
  throw new InputError("the tests carry their own mode", `Leave out \`${other}\``);
}

/** A file does not say how its pairs launch, and a guess would give figures for tests that nobody applies. */
export function requireLaunch({ circuit }: Chip, { launch }: Given): void {
  if (launch !== undefined || circuit.flipFlopCount === 0) return;
  throw new InputError(
    "the tests' launch mode is not known",
    "Give `launch`: the mode that they were made for",
  );
}

/** Checks the rows of a pattern file against the mode, and fills in the values that it dictates. */
export function enforceOnRows(rows: PatternSet, { chip, mode }: Setting, file?: string): void {
  // The main capture cannot predict flip-flops of the other clock edge, though the file's writer may have done so.
  const forgetsUnknown = !!chip.protocol && chip.protocol.circuit !== chip.circuit;
  try {
    enforceTestMode(chip.circuit, rows, mode, { file, forgetsUnknown });
  } catch (error) {
    if (!(error instanceof InputError) || !chip.scan?.chains.length) throw error;
    const remedy = `${error.remedy}. If they were made without the scan chains, give \`assumeFullScan\``;
    throw new InputError(error.problem, remedy, error);
  }
}
