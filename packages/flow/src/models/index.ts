import { InputError } from "@atspeed/circuit";
import { EVENT_OPTIONS } from "../current/options.js";
import { MODEL_NAMES, type ModelName } from "../faults/model-names.js";
import type { FaultModel } from "../faults/model.js";
import type { ModelOptions } from "../faults/options.js";
import { isGiven } from "../job/options.js";

interface ModelEntry {
  /** In one test. */
  readonly vectors: 1 | 2;
  /** Of the options that only some models take, those that this one does. */
  readonly options: readonly (keyof ModelOptions)[];
  /** A model brings its engines with it, so each loads on demand. */
  readonly load: () => Promise<FaultModel>;
}

const LINE_OPTIONS = ["faults", "sites", "detections", "topUp", "minSignoff", "verify"] as const;
const IDDT_LINE_OPTIONS = ["faults", "detectionRule", "procedure", "inputLaunch"] as const;

export const MODELS: Readonly<Record<ModelName, ModelEntry>> = {
  path: {
    vectors: 2,
    options: [
      "sensitization",
      "paths",
      "all",
      "longest",
      "perGate",
      "topUp",
      "estimator",
      "segment",
      "weight",
      "longestBy",
      "wireLengths",
      "prescreen",
      "prescreenPairs",
    ],
    load: async () => (await import("./path/index.js")).pathModel,
  },
  transition: {
    vectors: 2,
    options: [...LINE_OPTIONS, "timingAware", "inputLaunch"],
    load: async () => (await import("./line.js")).lineModel("transition"),
  },
  "stuck-at": {
    vectors: 1,
    options: LINE_OPTIONS,
    load: async () => (await import("./line.js")).lineModel("stuck-at"),
  },
  "iddt-gate": {
    vectors: 2,
    options: IDDT_LINE_OPTIONS,
    load: async () => (await import("./iddt-line.js")).iddtLineModel("gate"),
  },
  "iddt-open": {
    vectors: 2,
    options: IDDT_LINE_OPTIONS,
    load: async () => (await import("./iddt-line.js")).iddtLineModel("open"),
  },
  "iddt-path": {
    vectors: 2,
    options: [
      "detectionRule",
      "pathEnds",
      "paths",
      "longest",
      "maxPairs",
      "target",
      "candidates",
      "inputLaunch",
      ...EVENT_OPTIONS,
    ],
    load: async () => (await import("./iddt-path.js")).iddtPathModel,
  },
};

/** An option that the chosen model would ignore is a mistake that the caller should hear of. */
export function refuseOptionsOfOtherModels(model: ModelName, options: ModelOptions): void {
  for (const name of Object.keys(options) as (keyof ModelOptions)[]) {
    const takers = MODEL_NAMES.filter((each) => MODELS[each].options.includes(name));
    if (!isGiven(options[name]) || takers.length === 0 || takers.includes(model)) continue;
    throw new InputError(
      `\`${name}\` does not apply to ${model} faults`,
      `Give \`model: ${takers.join(" or ")}\``,
    );
  }
}
