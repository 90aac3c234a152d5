import * as cdfg from "@atspeed/cdfg-infeasible";
import { parseVhdl, type VhdlOptions } from "@atspeed/vhdl";
import { contentOf, fileOf, type Input } from "../job/input.js";
import { JOB_OPTIONS, type JobOptions, type Result, startJob } from "../job/job.js";
import { checkOptions } from "../job/options.js";
import { asWritten } from "../job/summary.js";
import { behaviourSections } from "./sections.js";
import { summaryOf } from "./summary.js";

export interface BehaviourOptions
  extends Pick<VhdlOptions, "top" | "generics" | "twoValued">, cdfg.AnalysisOptions, JobOptions {}

export interface Behaviour extends cdfg.Analysis, Result {
  /** The control and data flow graphs, for Graphviz. */
  dot(): string;
}

const OPTIONS = [
  "top",
  "generics",
  "twoValued",
  "effort",
  "list",
  "costs",
  "loopBounds",
  "baseline",
  "analysisBudgets",
  ...JOB_OPTIONS,
] as const;

export async function findInfeasiblePaths(
  files: readonly Input[],
  options: BehaviourOptions = {},
): Promise<Behaviour> {
  checkOptions("findInfeasiblePaths", options, OPTIONS);
  const job = startJob(options);
  const { top, generics, twoValued, effort, list, costs, loopBounds, baseline, analysisBudgets, signal } =
    options;

  const sources = [files].flat().map((input) => ({ file: fileOf(input), text: contentOf(input) }));
  const graphs = parseVhdl(sources, { top, generics, twoValued, onWarning: job.warn }).map(cdfg.buildCdfg);
  if (graphs.length === 0) job.note("the design has no process and no conditional assignment.");

  options.onProgress?.({ phase: "deciding paths", fraction: 0 });
  const analysis = await cdfg.findInfeasiblePaths(graphs, {
    effort,
    list,
    costs,
    loopBounds,
    baseline,
    analysisBudgets,
    signal,
  });

  const ending = job.end();
  return {
    ...analysis,
    ...ending,
    dot: () => cdfg.writeDot(graphs),
    summary: (reword = asWritten) => ({
      json: { ...analysis, stopped: ending.stopped },
      ...summaryOf(analysis, { listsPaths: list !== undefined, reword }),
    }),
    page: () => ({ title: "Infeasible paths and dead code", sections: behaviourSections(analysis, sources) }),
  };
}
