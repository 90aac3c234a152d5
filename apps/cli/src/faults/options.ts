import { type Command, Option } from "commander";
import { type DesignFlags, designOptions } from "../design/flags.js";
import { type IddtPathFlags } from "../flags/iddt-path.js";
import { flagGroups } from "../flags/index.js";
import type { LineFlags } from "../flags/line.js";
import type { PathFlags } from "../flags/path.js";
import type { ReportFlags } from "../flags/report.js";
import { underHeading } from "../frame/command.js";
import {
  type RunFlags,
  runOptions,
  type SearchFlags,
  type TestModeFlags,
  testModeOptions,
} from "../frame/options.js";
import type { OutputFlags } from "../frame/print.js";
import { models } from "../models/index.js";
import type { FaultCommand, FlagGroup } from "./model.js";

export interface FaultFlags
  extends
    DesignFlags,
    TestModeFlags,
    RunFlags,
    Partial<SearchFlags>,
    ReportFlags,
    OutputFlags,
    Pick<LineFlags, "faults" | "saveFaults" | "topUp">,
    Pick<IddtPathFlags, "candidates" | "gateDelays">,
    Pick<PathFlags, "paths"> {
  readonly model: string;
}

const groups: readonly FlagGroup[] = flagGroups;

export function modelOption(): Option {
  return new Option("--model <name>", "the fault model").choices(Object.keys(models)).default("path");
}

/** The flags of a fault command, with its `own` after `--model`. */
export function faultOptions(command: FaultCommand, own: readonly Option[]): Option[] {
  const added = groups.flatMap((group) => underHeading(group.heading, group.options(command)));
  return [modelOption(), ...own, ...testModeOptions(), ...added, ...designOptions(), ...runOptions()];
}

/** A flag that the chosen model would ignore is a mistake that the user should hear of. */
export function refuseFlagsOfOtherModels(command: Command): void {
  refuseFlagsOf(groups, command.name() as FaultCommand, command);
}

/** The same for the flags that these groups give to a command like `like`. */
export function refuseFlagsOf(some: readonly FlagGroup[], like: FaultCommand, command: Command): void {
  const { model } = command.opts<FaultFlags>();
  for (const group of some) {
    if (!group.models || group.models.includes(model)) continue;
    for (const option of group.options(like)) {
      if (command.getOptionValueSource(option.attributeName()) !== "cli") continue;
      command.error(`error: ${option.long} applies to --model ${group.models.join(" or ")}, not to ${model}`);
    }
  }
}
