// The flags of classify, atpg and grade. estimate shares some of them.
import type { ModelName } from "@atspeed/flow";
import { chipFlags } from "./chip.js";
import { commandFlag, flag, type Flag, inputFile, outputFile, testFile, underHeading } from "./flag.js";
import {
  eventFlags,
  inputLaunchFlag,
  modeFlags,
  MOST_PATHS,
  reportFlag,
  runFlags,
  sensitizationFlag,
} from "./shared.js";
import { fraction, integer } from "./values.js";

type FaultCommand = "classify" | "atpg" | "grade";

const MODELS: readonly ModelName[] = [
  "iddt-gate",
  "iddt-open",
  "iddt-path",
  "path",
  "stuck-at",
  "transition",
];
const PATH_TARGETS = ["all", "longest", "perGate", "paths"];
const MOST_DETECTIONS = 1000;

export function modelFlag(): Flag {
  return flag("--model <name>", "the fault model").choices(MODELS).default("path").common();
}

/** The flags of a command, with its `own` after `--model`. */
export function faultFlags(command: FaultCommand, own: readonly Flag[]): Flag[] {
  return [
    modelFlag(),
    ...own,
    ...modeFlags(),
    ...inputLaunchFlags(),
    ...lineFlags(command),
    ...pathFlags(command),
    ...iddtFlags(command),
    ...reportFlags(command),
    ...chipFlags(),
    ...runFlags(),
  ];
}

export function inputLaunchFlags(): Flag[] {
  const inputLaunch = inputLaunchFlag().onlyFor("transition", "iddt-gate", "iddt-open", "iddt-path");
  return underHeading("What the tester can do", [inputLaunch.conflicts(["topUp", "timingAware"])]);
}

export function longestFlag(): Flag {
  return flag("--longest <n>", "the n longest testable paths").argParser(integer(1, MOST_PATHS));
}

export function sitesFlag(): Flag {
  return flag("--sites <kind>", "where faults sit (default: pins for a cell netlist, else lines)")
    .choices(["lines", "pins"])
    .onlyFor("transition", "stuck-at");
}

function lineFlags(command: FaultCommand): Flag[] {
  const flags = [
    sitesFlag(),
    inputFile("--faults <file>", "only the faults of this list").conflicts("sites"),
    outputFile("--save-faults <file>", "write the fault list, with each fault's status"),
  ];
  if (command !== "classify") {
    const verb = command === "atpg" ? "detect each fault" : "also count the faults detected";
    flags.push(
      flag("--n-detect <n>", `${verb} n times`).argParser(integer(1, MOST_DETECTIONS)).as("detections"),
      flag("--timing-aware", `${verb} along the longest testable path (transition only)`),
    );
  }
  if (command !== "grade")
    flags.push(
      flag("--verify", "prove each untestable fault again, by other code; status 1 if one has a test"),
    );

  const topUp = testFile("--top-up <patterns>", "keep these patterns, and add only what they miss").onlyFor(
    "path",
    "transition",
    "stuck-at",
  );
  return underHeading(
    "Transition and stuck-at faults",
    flags.map((each) => each.onlyFor("transition", "stuck-at")),
  ).concat(command === "atpg" ? [topUp] : []);
}

function pathFlags(command: FaultCommand): Flag[] {
  const byLength =
    command === "atpg"
      ? [
          longestFlag().onlyFor("path", "iddt-path").common(),
          flag("--per-gate <k>", "the k longest testable paths through each gate").argParser(
            integer(1, 1000),
          ),
        ]
      : [longestFlag().onlyFor("iddt-path")];
  const targets = [
    // classify and grade take every fault unasked, so there it is no option of the job.
    (command === "atpg" ? flag : commandFlag)("--all", "every fault"),
    ...byLength,
    inputFile(
      "--paths <file>",
      "only the paths of a TetraMAX or Tessent path file or an OpenSTA report",
    ).onlyFor("path", "iddt-path"),
  ];
  for (const target of targets) target.conflicts(PATH_TARGETS.filter((other) => other !== target.optionName));

  const estimators = [
    flag("--estimator <name>", "show a classical estimate beside the exact count")
      .choices(["pomeranz-reddy", "heragu", "modified-heragu"])
      .conflicts("paths"),
    flag("--segment <k>", "the nodes in a segment, for modified-heragu (default: 4)").argParser(integer(1)),
  ];
  return pathGroup([sensitizationFlag(), ...targets, ...(command === "grade" ? estimators : [])]);
}

export function pathGroup(flags: Flag[]): Flag[] {
  return underHeading(
    "Path delay faults",
    flags.map((each) => (each.models ? each : each.onlyFor("path"))),
  );
}

export function iddtFlags(command: FaultCommand): Flag[] {
  const rule = flag(
    "--detection-rule <rule>",
    "the next gate switches, or the late value reaches its output (default: switching)",
  )
    .choices(["switching", "propagation"])
    .onlyFor("iddt-gate", "iddt-open", "iddt-path");
  const procedure = flag(
    "--procedure <name>",
    "five-valued asks for hazard-free side inputs (default: two-vector)",
  )
    .choices(["two-vector", "five-valued"])
    .onlyFor("iddt-gate", "iddt-open");

  const forPaths = [
    flag(
      "--path-ends <where>",
      "any also counts paths that stop short of an endpoint (default: any)",
    ).choices(["any", "endpoints"]),
    ...eventFlags(),
  ];
  if (command !== "grade") {
    forPaths.push(
      flag("--max-pairs <n>", "the most pairs to try (default: 4096, or all candidates)").argParser(
        integer(1, 2 ** 20),
      ),
    );
  }
  if (command === "atpg") {
    forPaths.push(
      flag("--target <fraction>", "stop at this fault coverage: 0.9 or 90%").argParser(fraction),
      testFile("--candidates <file>", "choose among these patterns instead of random ones"),
    );
  }

  return underHeading("Supply current (IDDT) faults", [
    rule,
    ...forPaths.map((each) => each.onlyFor("iddt-path")),
    ...(command === "atpg" ? [procedure] : []),
  ]);
}

function reportFlags(command: FaultCommand): Flag[] {
  const flags = [reportFlag(), outputFile("--status-csv <file>", "write each fault and its status as CSV")];
  if (command !== "classify") {
    const coverage = command === "atpg" ? "test coverage" : "fault coverage";
    const help = `exit with status 1 if ${coverage} is lower: 0.95 or 95%`;
    flags.push(flag("--min-coverage <fraction>", help).argParser(fraction).common());

    const ofSignoff = [
      flag("--min-signoff <fraction>", "the same for sign-off coverage").argParser(fraction).common(),
      outputFile("--signoff-csv <file>", "write each fault of the sign-off list, and why it is lost"),
    ];
    flags.push(...ofSignoff.map((each) => each.onlyFor("transition", "stuck-at")));
  }
  return underHeading("Reports and checks", flags);
}
