// Paths that are proved untestable, as SDC for an engineer to review.
import { type DecidedPath, PathProver } from "@atspeed/atpg-pdf";
import { InputError, type PathFault, testRules } from "@atspeed/circuit";
import { CircuitNames, counted, type PathPoint } from "@atspeed/netlist-io";
import type { TesterMode } from "@atspeed/pattern-io";
import type { Chip } from "../chip/chip.js";
import { endpointsNearUnknowns } from "../faults/blocked.js";
import { namePath, reasonInWords } from "./describe.js";

const WARNING = `Written by atspeed. REVIEW THESE BEFORE USE: they are not safe for sign-off as they stand.

What is proved: no pair of vectors that the test mode below allows launches the transition and leaves every side input of
the path on a non-controlling value.
What is not proved:
- That the path cannot decide when its endpoint settles. Paths that are each false alone can be late together, and a
  hazard can pass a side input that ends controlling.
- Anything of other modes: with a reset, scan enable or held port at its other level, or after another kind of launch.
- Anything of hold checks, which is why each exception says -setup.`;

/** In braces these would be wildcards, or would end the word. */
const UNSAFE = /[\s{}\\*?"$;]/;

export function checkFalsePathsFit({ circuit }: Chip, sensitization: string): void {
  if (!circuit.cells)
    throw new InputError(
      "SDC names cell pins, and the netlist has none",
      "Give a netlist of cells, or leave out `falsePaths`",
    );
  if (sensitization === "robust")
    throw new InputError(
      "a path that has no robust test need not be false",
      "Leave out `sensitization: robust`, or `falsePaths`",
    );
}

export async function falsePathsAsSdc(
  chip: Chip,
  mode: TesterMode,
  paths: readonly DecidedPath[],
  signal?: AbortSignal,
): Promise<string[]> {
  const { circuit } = chip;
  const names = new CircuitNames(circuit);
  const prover = new PathProver(circuit, testRules(circuit, mode), { sensitization: "non-robust" });
  const doubtful = new Set(endpointsNearUnknowns({ chip, mode }));
  const untestable = paths.filter(({ status }) => status === "untestable");

  // SDC names the pins of cells, and several ways may lead through a cell between two of them.
  const isFalseEveryWay = async (points: readonly PathPoint[]): Promise<boolean> => {
    for (const way of waysThrough(names, points) ?? [undefined])
      if (!way || signal?.aborted || (await prover.decide(way)).status !== "untestable") return false;
    return true;
  };

  const commands = new Map<string, string>();
  let leftOut = 0;
  for (const path of untestable) {
    const points = names
      .points(path.fault)
      .map(({ name, rising }, at) => ({ name, rising: at === 0 ? rising : undefined }));
    const isClear = !doubtful.has(path.fault.endpoint) && !points.some(({ name }) => UNSAFE.test(name));
    const reason = reasonInWords(namePath(circuit, names, path).conflict ?? []);
    if (isClear && path.conflict?.length && (await isFalseEveryWay(points)))
      commands.set(commandOf(chip, path.fault, points), reason);
    else leftOut++;
  }

  const held = [...(mode.constraints ?? [])].map(([name, level]) => `, ${name} = ${level}`).join("");
  const head = [
    ...WARNING.split("\n"),
    `The mode: launch ${mode.launch}${mode.holdInputs ? ", inputs held" : ""}${held}.`,
    ...(leftOut > 0
      ? [
          `Left out: ${counted(leftOut, "untestable path")} near unknown values, with a testable way between the same pins, or with names that SDC cannot hold.`,
        ]
      : []),
  ];
  const comment = (text: string): string => `# ${text.replace(/[\\\r\n]/g, " ")}`.trimEnd() + "\n";
  return [
    ...head.map(comment),
    ...[...commands].map(([command, reason]) => `\n${comment(reason)}${command}\n`),
  ];
}

/** Undefined where they are too many to list, or the names are ambiguous. */
function waysThrough(names: CircuitNames, points: readonly PathPoint[]): PathFault[] | undefined {
  try {
    return names.route(points);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function commandOf(
  { circuit }: Chip,
  { source, endpoint, rising }: PathFault,
  points: readonly PathPoint[],
): string {
  const words = points.map(({ name }, at) => {
    const [isFirst, isLast] = [at === 0, at === points.length - 1];
    const isPort = (isFirst && source < circuit.inputCount) || (isLast && endpoint < circuit.outputCount);
    const role = isLast && !isFirst ? "to" : isPort ? "from" : "through";
    return `-${isFirst ? (rising ? "rise_" : "fall_") : ""}${role} [get_${isPort ? "ports" : "pins"} {${name}}]`;
  });
  return ["set_false_path -setup", ...words].join(" \\\n  ");
}
