import { oneOf } from "@atspeed/circuit";
import { type Literal, UNKNOWN } from "./model/graph.js";

export interface SimulationOptions {
  /** What every state holds when the first drives act. The default is `"x"`. */
  readonly powerUp?: "x" | 0 | 1;
  /** An `AbortSignal`. It is checked between cycles, so a callback or the program's iterator can stop the work. */
  readonly signal?: { throwIfAborted(): void };
}

export function powerUpState(options: SimulationOptions): Literal {
  const state = oneOf("powerUp", options.powerUp, ["x", 0, 1]);
  return state === "x" ? UNKNOWN : state;
}
