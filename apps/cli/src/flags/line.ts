import { Option } from "commander";
import type { FlagGroup } from "../faults/model.js";
import { integer } from "../frame/values.js";

export interface LineFlags {
  readonly sites?: "lines" | "pins";
  readonly faults?: string;
  readonly saveFaults?: string;
  readonly nDetect?: number;
  readonly topUp?: string;
  readonly timingAware?: boolean;
}

const MOST_DETECTIONS = 1000;

export const lineFlags: FlagGroup = {
  heading: "Transition and stuck-at faults",
  models: ["transition", "stuck-at"],
  options(command) {
    const lists = [
      new Option("--sites <kind>", "where faults sit (default: pins for a cell netlist, else lines)").choices(
        ["lines", "pins"],
      ),
      new Option("--faults <file>", "only the faults of this list").conflicts("sites"),
      new Option("--save-faults <file>", "write the fault list, with each fault's status"),
    ];
    if (command === "classify") return lists;
    const verb = command === "atpg" ? "detect each fault" : "also count the faults detected";
    const more = [
      new Option("--n-detect <n>", `${verb} n times`).argParser(integer(1, MOST_DETECTIONS)),
      new Option("--timing-aware", `${verb} along the longest testable path (transition only)`),
    ];
    const topUp = new Option("--top-up <patterns>", "keep these patterns, and add only what they miss");
    return [...lists, ...more, ...(command === "atpg" ? [topUp] : [])];
  },
};
