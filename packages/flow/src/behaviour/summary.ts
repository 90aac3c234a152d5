import type { Analysis, PathReport, ProcessResult, Segment, Step, WorstCase } from "@atspeed/cdfg-infeasible";
import { type Reword, type Summary, withSeparators } from "../job/summary.js";

interface Style {
  readonly listsPaths: boolean;
  readonly reword: Reword;
}

function describeSteps(steps: readonly Step[]): string[] {
  return steps.map(({ file, line, text, holds }) => `    ${file}:${line}: ${holds ? text : `not (${text})`}`);
}

function describePath({ status, steps, witness, conflict }: PathReport): string[] {
  const values = Object.entries(witness ?? {}).map(([name, value]) => `${name} = ${value}`);
  return [
    `  ${status}${witness ? `, from ${values.join(", ") || "any state"}` : ""}`,
    ...describeSteps(steps),
    ...(conflict ? ["   since these cannot all hold:", ...describeSteps(conflict)] : []),
  ];
}

function describeSegment(
  name: string,
  { loop, conflicts, listed, infeasible }: Segment,
  { listsPaths, reword }: Style,
): string[] {
  const where = loop ? `${name}, loop at line ${loop.line}` : name;
  const rest = conflicts.reduce((left, { paths }) => left - paths, infeasible);
  const reasons = conflicts.flatMap(({ steps, paths }) => [
    `  ${withSeparators(paths)} infeasible, since ${steps.length === 1 ? "this cannot" : "these cannot all"} hold:`,
    ...describeSteps(steps),
  ]);
  if (rest > 0n) reasons.push(reword(`  ${withSeparators(rest)} more: raise \`list\` to see why`));
  return [
    reasons.length > 0 ? [`Conflicts in ${where}`, ...reasons].join("\n") : "",
    listsPaths && listed.length > 0 ? [`Paths of ${where}`, ...listed.flatMap(describePath)].join("\n") : "",
  ];
}

/** Whether the witness costs as much as the figure says. */
function kindOf({ bound, isReached, omitsCode }: WorstCase): string {
  if (bound === undefined) return "-";
  return isReached ? "reached" : omitsCode ? "partial" : "bound";
}

function describeReach({ isReached, witnessCost }: WorstCase): string {
  if (isReached) return "";
  return `, an upper bound${witnessCost === undefined ? "" : `: this witness costs ${witnessCost}`}`;
}

function describeProcess({ name, segments, worstCase }: ProcessResult, style: Style): string[] {
  const { listsPaths, reword } = style;
  const { path, unboundedLoops } = worstCase;
  return [
    ...segments.flatMap((segment) => describeSegment(name, segment, style)),
    listsPaths && path
      ? [`Worst case of ${name}${describeReach(worstCase)}`, ...describePath(path)].join("\n")
      : "",
    ...unboundedLoops.map(
      ({ line }) => `The worst case of ${name} needs ${reword(`\`loopBounds: ${line}=COUNT\``)}.`,
    ),
  ];
}

export function summaryOf(analysis: Analysis, style: Style): Omit<Summary, "json"> {
  const { processes, deadCode } = analysis;
  const dead = deadCode.map(
    ({ file, line, endLine }) => `  ${file}:${line}${endLine > line ? `-${endLine}` : ""}`,
  );
  return {
    rows: [
      ["Paths", analysis.paths],
      ["Feasible", analysis.feasible],
      ["Infeasible", analysis.infeasible],
      ["Unknown", analysis.unknown],
    ],
    tables: [
      {
        columns: [
          "Process",
          "Paths",
          "Feasible",
          "Infeasible",
          "Unknown",
          "Worst case",
          "Structural",
          "Kind",
        ],
        rows: processes.map(({ name, paths, feasible, infeasible, unknown, worstCase }) => {
          const { bound = "-", structuralBound = "-" } = worstCase;
          return [name, paths, feasible, infeasible, unknown, bound, structuralBound, kindOf(worstCase)];
        }),
      },
      dead.length > 0 ? ["Dead code", ...dead].join("\n") : "",
      ...processes.flatMap((process) => describeProcess(process, style)),
    ],
  };
}
