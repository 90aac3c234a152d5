import {
  type Analysis,
  type AnalysisOptions,
  buildCdfg,
  findInfeasiblePaths,
  writeDot,
} from "@atspeed/cdfg-infeasible";
import { parseVhdl } from "@atspeed/vhdl";
import { readInput } from "../frame/input.js";
import { checkDestinations, writeOutput } from "../frame/output.js";
import { note, warn } from "../frame/terminal.js";

export interface InfeasibleFlags extends Pick<AnalysisOptions, "effort" | "list"> {
  readonly top?: string;
  readonly generic?: Record<string, string>;
  readonly twoValued?: boolean;
  readonly cost?: Record<string, number>;
  readonly loopBound?: Record<string, number>;
  readonly dot?: string;
  readonly timeLimit?: number;
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;

export async function analyzeFiles(
  files: readonly string[],
  flags: InfeasibleFlags,
): Promise<Analysis & { stopped?: "time-limit" }> {
  const {
    top,
    generic: generics,
    twoValued,
    effort,
    list,
    cost: costs,
    loopBound: loopBounds,
    dot,
    timeLimit,
  } = flags;
  checkDestinations([dot], files);
  const signal =
    timeLimit === undefined
      ? undefined
      : AbortSignal.timeout(Math.min(Math.ceil(1000 * timeLimit), LONGEST_TIMER_MS));
  const sources = [...new Set(files)].map((file) => ({ file, text: readInput(file) }));
  const cdfgs = parseVhdl(sources, { top, generics, twoValued, onWarning: warn }).map(buildCdfg);
  if (cdfgs.length === 0) note("the design has no process and no conditional assignment.");
  if (dot) writeOutput(dot, writeDot(cdfgs));
  const analysis = await findInfeasiblePaths(cdfgs, { effort, list, costs, loopBounds, signal });
  if (!signal?.aborted) return analysis;
  note(`the time limit of ${timeLimit} s is reached: stopping with what has been found so far.`);
  return { ...analysis, stopped: "time-limit" };
}
