import type { Circuit, Pair, Sensitization } from "@atspeed/circuit";
import { gradePathFaults } from "@atspeed/fault-sim";
import { CircuitNames, counted } from "@atspeed/netlist-io";
import type { PathSet } from "@atspeed/pathsets";
import { compareDetected, type PathCorrespondence } from "@atspeed/transforms";
import type { RunningJob } from "../job/job.js";
import { type Row, withSeparators } from "../job/summary.js";

function detectedBy(circuit: Circuit, pairs: readonly Pair[], sensitization: Sensitization): PathSet {
  return gradePathFaults(circuit, pairs, { sensitization }).sets.detected;
}

/** Grades the pairs on both circuits. A fault that only one of them detects fails the check. */
export function comparePatterns(
  paths: PathCorrespondence,
  pairs: readonly Pair[],
  job: RunningJob,
): { json: object; rows: Row[] } {
  const moved = pairs.map(({ v1, v2 }) => ({ v1: paths.vector(v1), v2: paths.vector(v2) }));
  const rows: Row[] = [];
  const compare = (how: Sensitization): object => {
    const { firstLost, firstGained, ...counts } = compareDetected(
      paths,
      detectedBy(paths.from, pairs, how),
      detectedBy(paths.to, moved, how),
    );
    const example = firstLost ?? firstGained;
    if (example) {
      const route = new CircuitNames(firstLost ? paths.from : paths.to).path(example).join(" ");
      const direction = example.rising ? "rising" : "falling";
      job.fail(
        `${how} tests lose ${counted(Number(counts.lost), "fault")} and gain ${counts.gained}, such as ${direction} ${route}.`,
      );
    }
    rows.push([
      `Detected, ${how}`,
      `${withSeparators(counts.before)} before, ${withSeparators(counts.after)} after`,
    ]);
    return counts;
  };
  return { json: { robust: compare("robust"), nonRobust: compare("non-robust") }, rows };
}
