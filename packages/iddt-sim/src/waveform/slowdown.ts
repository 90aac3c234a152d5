// Defects as the timing simulator sees them: a gate that is slow, or a wire that brings its signal late.
import type { Trains } from "./trains.js";

/** Delay added to some pins. */
export interface Slowdown {
  readonly pins: readonly number[];
  readonly rise: number;
  readonly fall: number;
  /**
   * Whose direction picks `rise` or `fall`. With `output`, the default, the gate is slow. With `input` the wire is:
   * the gate goes on seeing the old value, whatever its other inputs do meanwhile.
   */
  readonly by?: "input" | "output";
  /** For a wire: a change is lost if the next one starts before it has arrived, as behind a resistor. */
  readonly swallows?: boolean;
}

/** An event of a net, and when it reaches the far end of a wire. */
interface Arrival {
  readonly event: number;
  readonly time: number;
}

/** Those events of a net that get through a slow wire. */
export function arrivalsBehind(
  { rise, fall, swallows }: Omit<Slowdown, "pins">,
  { initial, start, time, value }: Pick<Trains, "initial" | "start" | "time" | "value">,
  net: number,
): Arrival[] {
  const arrivals: Arrival[] = [];
  for (let event = start[net]; event < start[net + 1]; event++) {
    const due = time[event] + (value[event] === 1 ? rise : fall);
    const lostFrom = swallows ? time[event] : due;
    while (arrivals.length > 0 && arrivals[arrivals.length - 1].time >= lostFrom) arrivals.pop();

    const standing = arrivals.length > 0 ? value[arrivals[arrivals.length - 1].event] : initial[net];
    if (standing !== value[event]) arrivals.push({ event, time: due });
  }
  return arrivals;
}
