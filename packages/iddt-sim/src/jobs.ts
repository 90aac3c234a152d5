import { decisionJob } from "./faults/classify.js";
import { cubeJob } from "./faults/generate.js";
import { firstDetectionJob } from "./faults/grade.js";
import { subgraphJob } from "./faults/path-pins.js";
import { smallestDefectsJob } from "./waveform/smallest-defects.js";

export const jobs = [cubeJob, decisionJob, firstDetectionJob, smallestDefectsJob, subgraphJob];
