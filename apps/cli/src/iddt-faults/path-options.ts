import { unitDelays } from "@atspeed/circuit";
import type { IddtPathOptions } from "@atspeed/iddt-sim";
import { withGateDelays } from "../current/setup.js";
import type { Design } from "../design/load.js";
import type { IddtPathFlags } from "../flags/iddt-path.js";

interface Request {
  readonly design: Design;
  readonly options: IddtPathOptions;
  readonly flags: IddtPathFlags;
}

export function pathOptions({ design, options, flags }: Request): IddtPathOptions {
  const { detectionRule: rule, pathEnds: ends, gateDelays, delayMode, maxEvents } = flags;
  const given = design.delays ?? unitDelays(design.circuit);
  const delays = gateDelays === undefined ? given : withGateDelays(design.circuit, given, gateDelays);
  return { ...options, rule, ends, delays, delayMode, maxEvents };
}
