import type { Estimator } from "../estimate/subject.js";
import { lineModel } from "../lines/model.js";

export const model = lineModel("transition");

export const estimate: Estimator = async (subject) =>
  (await import("../estimate/line-faults.js")).estimateLineFaults(subject, "transition");
