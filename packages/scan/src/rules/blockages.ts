// What the user is told of each cell that the tests cannot see through.
import { quote } from "@atspeed/text";
import type { Blockage, Blocker } from "../circuit/blockers.js";
import type { Structure } from "../protocol/structure.js";
import type { Finding } from "./violation.js";

export const CLOCK_REMEDY =
  "Bypass the clock logic in test mode, or latch its enable; `ties` holds the port that selects the test clock";
export const RESET_REMEDY = "Gate the reset with a test mode, or name the port with `resets` or `ties`";

/** NET stands for the net, where the cause lies in one. */
const WORDS: Record<Blockage, [problem: string, remedy: string]> = {
  clock: ["its clock is not a port's, passed on whole, in both shift and capture", CLOCK_REMEDY],
  reset: ["no port holds its set or reset off", RESET_REMEDY],
  unscanned: ["it is on no scan chain", "Make it a scan cell, and stitch it into a chain"],
  domain: ["it is outside the chosen clock domains", "Leave out `domains`"],
  overwritten: [
    "the next stage of its chain loses its response: it captures on the trailing edge, or its gate opens late",
    "Put the trailing-edge cells first on the chain, and gate a clock in one way only",
  ],
  retiming: ["it retimes a chain, and logic reads it too", "Give the logic a scan cell of its own"],
  latch: ["the tests cannot set what this latch holds", "Hold it open in test mode"],
  "black-box": [
    "it is a black box: its outputs are unknown, and its inputs are not observed",
    "Bypass it, or wrap it in scan cells, in test mode",
  ],
  loop: ["its output NET is on a combinational loop", "Open the loop in test mode"],
  "tri-state": [
    "it drives the bus NET, which a fault can leave floating or in contention",
    "Let one driver alone be on in test mode, or use a multiplexer",
  ],
  "no-function": [
    "the library gives no function for its output NET",
    "Use a library that describes the cell",
  ],
  undriven: ["it reads NET, which nothing drives", "Drive the net, or tie it"],
  "clock-as-data": [
    "it reads the clock NET as data, which is taken as unknown",
    "Select another signal in test mode",
  ],
};

/** Undefined where there is nothing to mend: the user chose the domains, and a pad is meant to float. */
export function findingOn(structure: Structure, { cause, instance, net }: Blocker): Finding | undefined {
  const { flat } = structure;
  const isPad = (pad: number): boolean => !flat.contested[pad] && flat.ports.some((port) => port.net === pad);
  if (cause === "domain" || (cause === "tri-state" && net !== undefined && isPad(net))) return undefined;

  const [problem, remedy] = WORDS[cause];
  const message = net === undefined ? problem : problem.replace("NET", () => quote(flat.netName(net)));
  return { instance, rule: cause, message, remedy };
}
