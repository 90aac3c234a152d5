import type { Logic, Pair } from "@atspeed/circuit";
import type { Channel } from "../tester/wiring.js";
import { literal } from "./verilog.js";

/** A way to set and read the flip-flops: the part of a testbench that differs with and without scan chains. */
export interface Access {
  /** A comment for the top of the file. */
  readonly summary: string;
  /** The circuit, with an endpoint for everything that is read. */
  readonly observed: Logic;
  /** What each bit of a response is, after those of the outputs. */
  readonly names: readonly string[];
  /** The width of the `state` argument of the task `test`. */
  readonly stateWidth: number;
  /** Further tasks. */
  readonly tasks: readonly string[];
  /** The body of the task `test`, and what follows the last call of it. */
  readonly test: readonly string[];
  readonly ending: readonly string[];
  /** The arguments of `test`. */
  layOut(pair: Pair, response: Uint8Array): Record<"state" | "first" | "second" | "response", Uint8Array>;
}

/** A constant with a bit for each input, set for the chosen ones. */
export function mask(inputs: readonly Channel[], chosen: (channel: Channel) => boolean): string {
  return literal(
    Uint8Array.from(inputs, (channel) => Number(chosen(channel))),
    "0",
  );
}
