import { detectionJob } from "./lines/detections.js";
import { pathGradeJob } from "./paths/grade-in-tasks.js";

/** For `@atspeed/runner`, which finds a job by its name. */
export const jobs: readonly { readonly name: string }[] = [pathGradeJob, detectionJob];
