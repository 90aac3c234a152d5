// The functions of `@atspeed/timing`, typed for a whole `Design`, so that one written out in place has no excess fields.
import type { Delays } from "@atspeed/circuit";
import * as timing from "@atspeed/timing";
import type { Design } from "./parse.js";

type Timed = Design | timing.TimedDesign;

/** Reads the delays of a design from `parseDesign`. A file that mostly fits another netlist is an `InputError`. */
export const parseSdf: (
  source: string | Uint8Array,
  design: Timed,
  options?: timing.SdfOptions,
) => timing.SdfResult = timing.parseSdf;

/** Delays in ns from the Liberty tables, for a design without SDF. Undefined if its cells have no tables. */
export const estimateDelays: (
  design: Timed,
  options?: Pick<timing.SdfOptions, "onWarning">,
) => Delays | undefined = timing.estimateDelays;
