import type { GenerationOptions } from "@atspeed/atpg-core";
import type { Circuit } from "@atspeed/circuit";
import { checkedLineFaults, lineFaults, type LineOptions } from "@atspeed/fault-sim";
import { type Collapsed, collapse } from "../collapse.js";
import { type Setting, settingOf } from "../setting.js";
import { decideFaults, type Decisions } from "./decide.js";

/** The faults of a run, their classes, and the decisions on those. */
export interface Analysis extends Collapsed, Decisions {
  readonly setting: Setting;
  readonly list: Int32Array;
}

export async function analyseFaults(
  circuit: Circuit,
  options: LineOptions & GenerationOptions,
): Promise<Analysis> {
  const list = options.faults
    ? checkedLineFaults(circuit, options.faults)
    : lineFaults(circuit, options.sites);
  const setting = settingOf(circuit, options);
  const classes = collapse(setting, list);
  return { setting, list, ...classes, ...(await decideFaults(setting, classes.representatives, options)) };
}
