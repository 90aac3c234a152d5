import { type PathOptions, PathProver } from "@atspeed/atpg-pdf";
import type { Logic, PathFault, TestRules } from "@atspeed/circuit";
import type { Job } from "@atspeed/tasks";
import type { Decision } from "../sampling.js";
import { PartialPaths } from "./partial-paths.js";

export interface ProverSetting extends Pick<PathOptions, "sensitization" | "effort" | "pathBudgets"> {
  readonly circuit: Logic;
  readonly rules: TestRules;
  /** In the pre-screen, each partial path is paired with this many that follow it. */
  readonly pairs: number;
}

/** Says whether no test can sensitise these pieces together. It remembers its answers, so make one per task. */
function screenOf(prover: PathProver, partial: PartialPaths): (...pieces: number[]) => Promise<boolean> {
  const known = new Map<string, boolean>();
  return async (...pieces) => {
    const key = pieces.join();
    if (!known.has(key)) {
      const { status } = await prover.decideSegments(pieces.map((piece) => partial.segmentOf(piece)));
      known.set(key, status === "untestable");
    }
    return known.get(key)!;
  };
}

/** For each piece, the sets that it starts and that no test sensitises: itself alone, or pairs. */
export const screenJob: Job<ProverSetting, readonly number[], number[][]> = {
  name: "coverage-estimate/screen",
  revision: 2,
  prepare(setting) {
    const prover = new PathProver(setting.circuit, setting.rules, setting);
    const partial = new PartialPaths(setting.circuit);
    return async (pieces) => {
      prover.clear();
      const fails = screenOf(prover, partial);
      const conflicts: number[][] = [];
      for (const piece of pieces) {
        if (await fails(piece)) conflicts.push([piece]);
        else {
          for (const next of partial.nearest(piece, setting.pairs)) {
            if (!(await fails(next)) && (await fails(piece, next))) conflicts.push([piece, next]);
          }
        }
      }
      return conflicts;
    };
  },
};

/** "screened" is untestable by the pre-screen alone. */
export const decideJob: Job<
  ProverSetting & { readonly screens: boolean },
  readonly PathFault[],
  (Decision | "screened")[]
> = {
  name: "coverage-estimate/decide",
  revision: 2,
  prepare(setting) {
    const prover = new PathProver(setting.circuit, setting.rules, setting);
    const partial = new PartialPaths(setting.circuit);
    return async (faults) => {
      prover.clear();
      const fails = screenOf(prover, partial);
      const isScreened = async (pieces: number[]): Promise<boolean> => {
        for (const piece of pieces) if (await fails(piece)) return true;
        for (const [at, piece] of pieces.entries()) {
          for (const next of pieces.slice(at + 1, at + 1 + setting.pairs))
            if (await fails(piece, next)) return true;
        }
        return false;
      };
      const decisions: (Decision | "screened")[] = [];
      for (const fault of faults) {
        const screened = setting.screens && (await isScreened(partial.on(fault)));
        decisions.push(screened ? "screened" : (await prover.decide(fault)).status);
      }
      return decisions;
    };
  },
};
