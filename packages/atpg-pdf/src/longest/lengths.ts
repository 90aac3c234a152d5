import type { Delays, RiseFall } from "@atspeed/circuit";
import { PathLengths } from "@atspeed/pathsets";
import type { Setting } from "../options.js";

/** The tables that bound a partial path's length. Unobserved endpoints have a delay of minus infinity. */
export interface Lengths extends Pick<PathLengths, "arrival" | "remaining"> {
  readonly delays: Delays;
}

export function observedLengths(
  { circuit, rules }: Pick<Setting, "circuit" | "rules">,
  delays: Delays,
): Lengths {
  const mask = (times: Float64Array): Float64Array =>
    times.map((time, at) => (rules.observed[at] ? time : -Infinity));
  const endpoints: RiseFall = { rise: mask(delays.endpoints.rise), fall: mask(delays.endpoints.fall) };
  const { arrival, remaining } = new PathLengths(circuit, delays, rules.observed);
  return { delays: { ...delays, endpoints }, arrival, remaining };
}
