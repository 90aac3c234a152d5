import { lineEstimator, lineModel } from "../iddt-faults/lines.js";

export const model = lineModel("gate");
export const estimate = lineEstimator("gate");
