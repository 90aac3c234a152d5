import { InputError, oneOf, testRules } from "@atspeed/circuit";
import type { Chip } from "../chip/chip.js";
import { startJob } from "../job/job.js";
import { refuseTogether } from "../job/options.js";
import { MODELS, refuseOptionsOfOtherModels } from "../models/index.js";
import { atSpeedModeOf, modeOf, modeOfTests, throughControllers } from "../tests/mode.js";
import { isTestSet, type TestSource } from "../tests/test-set.js";
import { MODEL_NAMES } from "./model-names.js";
import type { FaultModel, Request } from "./model.js";
import type { ModelOptions } from "./options.js";

/** Starts a job on faults: settles its model and mode, from the `tests` if it is about some, and loads the model. */
export async function startRequest(
  chip: Chip,
  options: ModelOptions,
  tests?: TestSource,
): Promise<[Request, FaultModel]> {
  const job = startJob(options);
  const madeFor = isTestSet(tests) ? tests.model : undefined;
  const model = oneOf("`model`", options.model ?? madeFor, MODEL_NAMES);
  const { vectors, load } = MODELS[model];
  refuseOptionsOfOtherModels(model, options);
  refuseTogether(options, "faults", ["sites"]);
  checkMinCoverage(options);

  const asked =
    tests === undefined
      ? vectors === 1
        ? modeOf(chip, options, job, "enhanced")
        : atSpeedModeOf(chip, options, job)
      : modeOfTests(chip, tests, options, job);
  const mode = vectors === 2 ? throughControllers(chip, asked, job) : asked;
  // Refuses a bad constraint also where the model has no use for it.
  testRules(chip.circuit, mode);

  const { effort, fill, seed } = options;
  const engine = { ...mode, effort, fill, seed, ...job.run };
  return [{ chip, mode, job, model, vectors, options, engine }, await load()];
}

/** For the jobs that generate nothing. */
export function refuseTarget({ model, options }: Request): void {
  if (model !== "path" || options.longest === undefined) return;
  throw new InputError("`longest` chooses path faults only for `generateTests`", "Give a list with `paths`");
}

function checkMinCoverage(options: ModelOptions): void {
  for (const name of ["minCoverage", "minSignoff"] as const) {
    const least = options[name] ?? 0;
    if (!(least >= 0 && least <= 1))
      throw new InputError(`\`${name}\` cannot be ${least}`, "Give a fraction from 0 to 1");
  }
}
