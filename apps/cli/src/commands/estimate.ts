import { chipFlags, TESTS_ARGUMENTS } from "../flags/chip.js";
import {
  iddtFlags,
  inputLaunchFlags,
  longestFlag,
  modelFlag,
  pathGroup,
  sitesFlag,
} from "../flags/faults.js";
import { flag, inputFile } from "../flags/flag.js";
import { effortFlag, modeFlags, reportFlag, runFlags, seedFlag, sensitizationFlag } from "../flags/shared.js";
import { fraction, integer } from "../flags/values.js";
import { defineCommand } from "../frame/command.js";

const MEASURES = ["delay", "gates", "wires"];

const pathFlags = pathGroup([
  sensitizationFlag(),
  inputFile("--paths <file>", "cover only the faults of this path list").onlyFor("path", "iddt-path"),
  longestFlag().onlyFor("iddt-path").conflicts("paths"),
  flag("--weight <measure>", "weigh each fault by the length of its path").choices(MEASURES),
  flag("--longest-by <measure>", "sample the longest path through each node, which is biased")
    .choices(MEASURES)
    .conflicts(["sample", "rate", "precision"]),
  inputFile("--wire-lengths <file>", "a net and its length per line, for the measure wires"),
  flag(
    "--prescreen <when>",
    "rule out faults by their partial paths, before or after sampling (default: auto)",
  ).choices(["auto", "before", "after", "never"]),
  flag("--prescreen-pairs <n>", "pair each partial path with this many after it (default: 4)").argParser(
    integer(0, 1000),
  ),
]);

export const estimateCommand = defineCommand({
  name: "estimate",
  summary: "estimate the test coverage of given patterns from a sample, with its error",
  description:
    "Estimate the test coverage of given patterns where there are too many faults to classify. " +
    "The detected faults are counted exactly; a sample shows how many of the others are untestable.",
  arguments: TESTS_ARGUMENTS,
  flags: [
    modelFlag(),
    flag("--sample <n>", "faults to decide (default: 1000); with --precision, the most")
      .argParser(integer(0))
      .common(),
    flag("--rate <fraction>", "the same as a share of the faults: 0.1 or 10%")
      .argParser(fraction)
      .conflicts("sample"),
    flag("--precision <fraction>", "sample until the error is this small: 1% is one point")
      .argParser(fraction)
      .common(),
    flag("--confidence <fraction>", "how often the interval holds the truth")
      .argParser(fraction)
      .default(0.95)
      .common(),
    flag("--among <faults>", "where to sample (default: undetected; all with --longest-by)").choices([
      "undetected",
      "all",
    ]),
    flag("--block <name>", "cover only the faults of this instance and of what is inside it"),
    inputFile("--faults <file>", "cover only the faults of this list (not for paths)").onlyFor(
      "transition",
      "stuck-at",
      "iddt-gate",
      "iddt-open",
    ),
    sitesFlag().conflicts("faults"),
    flag("--deduct <fraction>", "claim the estimate less this, instead of the interval's low end").argParser(
      fraction,
    ),
    flag("--min-coverage <fraction>", "exit with status 1 if the coverage to claim is lower")
      .argParser(fraction)
      .common(),
    reportFlag(),
    effortFlag(),
    seedFlag(),
    ...pathFlags,
    ...iddtFlags("classify"),
    ...modeFlags(),
    ...inputLaunchFlags(),
    ...chipFlags(),
    ...runFlags(),
  ],
  examples: [
    "estimate design.v design.pat --sample 2000",
    "estimate design.v design.pat --precision 0.5% --weight gates",
    "estimate design.v design.pat --model transition --launch capture --rate 10%",
  ],
  action: async () => (await import("../actions/faults.js")).estimate,
});
