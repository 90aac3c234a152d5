import { decisionJob } from "./faults/classify.js";
import { cubeJob } from "./faults/generate.js";
import { firstDetectionJob } from "./faults/grade.js";
import { pathDecisionJob } from "./faults/path-decide.js";
import { subgraphJob } from "./faults/path-pins.js";
import { smallestDefectsJob } from "./waveform/smallest-defects.js";

/** For `@atspeed/runner`, which finds a job by its name. */
export const jobs: readonly { readonly name: string }[] = [
  cubeJob,
  decisionJob,
  firstDetectionJob,
  pathDecisionJob,
  smallestDefectsJob,
  subgraphJob,
];
