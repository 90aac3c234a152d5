import type { PathEstimateOptions } from "@atspeed/coverage-estimate";
import { type Command, Option } from "commander";
import { type DesignFlags, designOptions } from "../design/flags.js";
import { modelOption, refuseFlagsOf } from "../faults/options.js";
import { iddtFlags } from "../flags/iddt.js";
import { type IddtPathFlags, iddtPathFlags } from "../flags/iddt-path.js";
import { type LineFlags, lineFlags } from "../flags/line.js";
import { type PageFlags, reportOption } from "../flags/report.js";
import { underHeading } from "../frame/command.js";
import {
  effortOption,
  type RunFlags,
  runOptions,
  seedOption,
  sensitizationOption,
  type TestModeFlags,
  testModeOptions,
} from "../frame/options.js";
import type { OutputFlags } from "../frame/print.js";
import { fraction, integer } from "../frame/values.js";

const MEASURES = ["delay", "gates", "wires"] as const;
export type Measure = (typeof MEASURES)[number];

type Passed =
  | "sample"
  | "rate"
  | "precision"
  | "among"
  | "seed"
  | "effort"
  | "sensitization"
  | "prescreen"
  | "prescreenPairs";

export interface EstimateFlags
  extends
    DesignFlags,
    TestModeFlags,
    RunFlags,
    OutputFlags,
    PageFlags,
    IddtPathFlags,
    Pick<LineFlags, "sites" | "faults">,
    Pick<PathEstimateOptions, Passed> {
  readonly model: string;
  readonly confidence: number;
  readonly deduct?: number;
  readonly minCoverage?: number;
  readonly block?: string;

  readonly paths?: string;
  readonly weight?: Measure;
  readonly longestBy?: Measure;
  readonly wireLengths?: string;
}

const IDDT_GROUPS = [iddtFlags, iddtPathFlags];

function pathOptions(): Option[] {
  return underHeading("Path delay faults", [
    sensitizationOption(),
    new Option("--paths <file>", "cover only the faults of this path list"),
    new Option("--weight <measure>", "weigh each fault by the length of its path").choices(MEASURES),
    new Option("--longest-by <measure>", "sample the longest path through each node, which is biased")
      .choices(MEASURES)
      .conflicts(["sample", "rate", "precision"]),
    new Option("--wire-lengths <file>", "a net and its length per line, for the measure wires"),
    new Option(
      "--prescreen <when>",
      "rule out faults by their partial paths, before or after sampling (default: auto)",
    ).choices(["auto", "before", "after", "never"]),
    new Option(
      "--prescreen-pairs <n>",
      "pair each partial path with this many after it (default: 4)",
    ).argParser(integer(0, 1000)),
  ]);
}

export function estimateOptions(): Option[] {
  return [
    modelOption(),
    new Option("--sample <n>", "faults to decide (default: 1000); with --precision, the most").argParser(
      integer(0),
    ),
    new Option("--rate <fraction>", "the same as a share of the faults: 0.1 or 10%")
      .argParser(fraction)
      .conflicts("sample"),
    new Option("--precision <fraction>", "sample until the error is this small: 1% is one point").argParser(
      fraction,
    ),
    new Option("--confidence <fraction>", "how often the interval holds the truth")
      .argParser(fraction)
      .default(0.95),
    new Option("--among <faults>", "where to sample (default: undetected; all with --longest-by)").choices([
      "undetected",
      "all",
    ]),
    new Option("--block <name>", "cover only the faults of this instance and of what is inside it"),
    new Option("--faults <file>", "cover only the faults of this list (not for paths)"),
    ...lineFlags
      .options("classify")
      .filter(({ long }) => long === "--sites")
      .map((sites) => sites.conflicts("faults")),
    new Option(
      "--deduct <fraction>",
      "claim the estimate less this, instead of the interval's low end",
    ).argParser(fraction),
    new Option("--min-coverage <fraction>", "exit with status 1 if the coverage to claim is lower").argParser(
      fraction,
    ),
    reportOption(),
    effortOption(),
    seedOption(),
    ...pathOptions(),
    ...IDDT_GROUPS.flatMap((group) => underHeading(group.heading, group.options("classify"))),
    ...testModeOptions(),
    ...designOptions(),
    ...runOptions(),
  ];
}

/** A flag that would be ignored is a mistake that the user should hear of. */
export function refuseMisplacedFlags(command: Command): void {
  const { model, faults, sites, weight, longestBy, wireLengths } = command.opts<EstimateFlags>();
  refuseFlagsOf(IDDT_GROUPS, "classify", command);
  const given = pathOptions().find(
    (option) => command.getOptionValueSource(option.attributeName()) === "cli",
  );
  if (given && model !== "path")
    command.error(`error: ${given.long} applies to --model path, not to ${model}`);
  if (faults !== undefined && model.endsWith("path"))
    command.error(`error: --faults does not apply to --model ${model}`);
  if (sites && !lineFlags.models?.includes(model))
    command.error(`error: --sites does not apply to --model ${model}`);
  if ([weight, longestBy].includes("wires") !== (wireLengths !== undefined)) {
    command.error("error: --wire-lengths goes together with --weight wires or --longest-by wires");
  }
}
