import { lineModel } from "../lines/model.js";

export const model = lineModel("transition");
