import { type AnalysisOptions, buildCdfg, findInfeasiblePaths, writeDot } from "@atspeed/cdfg-infeasible";
import { parseVhdl } from "@atspeed/vhdl";
import type { PageFlags } from "../flags/report.js";
import { readInput } from "../frame/input.js";
import { checkDestinations, writeOutput } from "../frame/output.js";
import type { OutputFlags } from "../frame/print.js";
import { note, warn } from "../frame/terminal.js";
import { present } from "../report/page.js";
import { behaviourSections } from "../report/vhdl-source.js";
import { resultOf } from "./print.js";

export interface InfeasibleFlags extends Pick<AnalysisOptions, "effort" | "list">, OutputFlags, PageFlags {
  readonly top?: string;
  readonly generic?: Record<string, string>;
  readonly twoValued?: boolean;
  readonly cost?: Record<string, number>;
  readonly loopBound?: Record<string, number>;
  readonly dot?: string;
  readonly timeLimit?: number;
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;

export async function infeasible(files: readonly string[], flags: InfeasibleFlags): Promise<void> {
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
  checkDestinations([dot, flags.report], files);
  const signal =
    timeLimit === undefined
      ? undefined
      : AbortSignal.timeout(Math.min(Math.ceil(1000 * timeLimit), LONGEST_TIMER_MS));
  const sources = [...new Set(files)].map((file) => ({ file, text: readInput(file) }));
  const cdfgs = parseVhdl(sources, { top, generics, twoValued, onWarning: warn }).map(buildCdfg);
  if (cdfgs.length === 0) note("the design has no process and no conditional assignment.");
  if (dot) writeOutput(dot, writeDot(cdfgs));
  const analysis = await findInfeasiblePaths(cdfgs, { effort, list, costs, loopBounds, signal });
  const stopped = signal?.aborted ? "time-limit" : undefined;
  if (stopped) note(`the time limit of ${timeLimit} s is reached: stopping with what has been found so far.`);
  const result = { ...resultOf(analysis, list !== undefined), json: { ...analysis, stopped } };
  await present(flags, result, {
    title: "Infeasible paths and dead code",
    sections: () => behaviourSections(analysis, sources),
  });
}
