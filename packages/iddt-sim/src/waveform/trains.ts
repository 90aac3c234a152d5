import { X } from "@atspeed/circuit";

/** Every net's changes under one pair, hazards included. An event is an index into the per-event arrays. */
export interface Trains {
  /** Per net, its value under the first vector: 0, 1 or `X`. */
  readonly initial: Uint8Array;
  /** The events of net `n` run from `start[n]` up to `start[n + 1]`, in strictly increasing time. */
  readonly start: Int32Array;
  /** Per event, when its net changes. The launch edge is at 0. */
  readonly time: Float64Array;
  /** Per event, the new value: 0, 1 or `X`. */
  readonly value: Uint8Array;
  /** Per event, the pin whose change decided its time, or -1 on a source. */
  readonly causePin: Int32Array;
  /** Per event, the event on that pin's net, or -1 on a source. Other pins may have changed at the same time. */
  readonly cause: Int32Array;
}

/** A net's train as text: `L`, `H` or `X` when it is steady, else its changes, as in `R(5) F(7)`. */
export function describeTrain(trains: Trains, net: number): string {
  const changes: string[] = [];
  for (let event = trains.start[net]; event < trains.start[net + 1]; event++) {
    const value = trains.value[event];
    changes.push(`${value === X ? "X" : "FR"[value]}(${Number(trains.time[event].toPrecision(12))})`);
  }
  return changes.join(" ") || "LHX"[trains.initial[net]];
}
