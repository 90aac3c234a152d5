import type { FlagGroup } from "../faults/model.js";
import { inputLaunchOption } from "../patterns/flags.js";

export const inputLaunchFlags: FlagGroup = {
  heading: "What the tester can do",
  models: ["transition"],
  options: (command) =>
    command === "classify" ? [] : [inputLaunchOption().conflicts(["topUp", "timingAware"])],
};
