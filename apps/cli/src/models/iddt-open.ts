import { lineEstimator, lineModel } from "../iddt-faults/lines.js";

export const model = lineModel("open");
export const estimate = lineEstimator("open");
