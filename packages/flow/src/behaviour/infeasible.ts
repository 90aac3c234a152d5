import { InputError } from "@atspeed/circuit";
import * as cdfg from "@atspeed/cdfg-infeasible";
import { readVhdl, type Source, type VhdlOptions } from "@atspeed/vhdl";
import { contentOf, fileOf, type Input } from "../job/input.js";
import { JOB_OPTIONS, type JobOptions, type Result, startJob } from "../job/job.js";
import { checkOptions } from "../job/options.js";
import { asWritten } from "../job/summary.js";
import { behaviourSections } from "./sections.js";
import { summaryOf } from "./summary.js";

export interface BehaviourOptions
  extends Pick<VhdlOptions, "top" | "generics" | "twoValued">, cdfg.AnalysisOptions, JobOptions {
  /** Per library, the names of its files, or of folders that hold them. Units of other files are found in any. */
  readonly libraries?: Readonly<Record<string, readonly string[]>>;
}

export interface Behaviour extends cdfg.Analysis, Result {
  /** The control and data flow graphs, for Graphviz. */
  dot(): string;
}

const OPTIONS = [
  "top",
  "generics",
  "libraries",
  "twoValued",
  "effort",
  "list",
  "costs",
  "loopBounds",
  "baseline",
  "analysisBudgets",
  ...JOB_OPTIONS,
] as const;

/** The longest name of a file or folder decides. */
function withLibraries(sources: readonly Source[], libraries: BehaviourOptions["libraries"] = {}): Source[] {
  const plain = (path: string): string => path.replaceAll("\\", "/").replace(/^(\.\/)+|\/+$/g, "");
  const holds = (path: string, { file = "" }: Source): boolean =>
    `${plain(file)}/`.startsWith(`${plain(path)}/`);
  const places = Object.entries(libraries)
    .flatMap(([library, paths]) => paths.map((path) => ({ library, path })))
    .sort((a, b) => b.path.length - a.path.length);

  for (const { library, path } of places) {
    if (!sources.some((source) => holds(path, source)))
      throw new InputError(
        `${path}, of the library ${library}, is none of the given files and holds none`,
        "Write it as it is written there",
      );
  }
  return sources.map((source) => ({
    ...source,
    library: places.find(({ path }) => holds(path, source))?.library,
  }));
}

export async function findInfeasiblePaths(
  files: readonly Input[],
  options: BehaviourOptions = {},
): Promise<Behaviour> {
  checkOptions("findInfeasiblePaths", options, OPTIONS);
  const job = startJob(options);
  const { top, generics, twoValued, effort, list, costs, loopBounds, baseline, analysisBudgets, signal } =
    options;

  const named = [files].flat().map((input) => ({ file: fileOf(input), text: contentOf(input) }));
  const sources = withLibraries(named, options.libraries);
  const processes = await readVhdl(sources, { top, generics, twoValued, signal, onWarning: job.warn });
  const graphs = processes.map(cdfg.buildCdfg);
  if (graphs.length === 0 && !signal?.aborted)
    job.note("the design has no process and no conditional assignment.");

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
