// Tests are found by the edges of the tester's clocks. Behind a clock controller, the edges that count are made on the
// chip. So each run is retold as if the tester had given those two pulses itself, with no trigger and no fast clock.
import type { RunValues } from "@atspeed/chip-sim";
import type { PinEvent } from "@atspeed/design";
import type { Pins } from "../tester/pins.js";

export class ControlledClocks {
  /** Per controller, the edges of its fast clock since it was triggered. Undefined while it is not. */
  readonly #edges: (number | undefined)[] = [];
  /** Per controller, the level of its fast clock. */
  readonly #fastLevels: number[] = [];

  constructor(private readonly pins: Pins) {}

  retold(values: RunValues): RunValues {
    if (this.pins.controllers.length === 0) return values;
    const events = values.run.events.map((event) =>
      event.kind === "drive" ? this.#retoldDrive(event) : event,
    );
    return { ...values, run: { ...values.run, events } };
  }

  /** An event with a row per cycle belongs to a shift, and is left as it is. */
  #retoldDrive(event: PinEvent): PinEvent {
    if (event.values.length > event.pins.length) return event;
    const levels = new Map(Array.from(event.pins, (pin, at) => [pin, event.values[at]]));

    this.pins.controllers.forEach(({ clock, fastClock, trigger, wait }, at) => {
      const rest = (pin: number): number => this.pins.channels[pin].value ?? 0;
      const [asked, fast] = [levels.get(trigger), levels.get(fastClock)];
      if (asked !== undefined) {
        this.#edges[at] = asked === 1 - rest(trigger) ? (this.#edges[at] ?? 0) : undefined;
        levels.set(trigger, rest(trigger));
      }
      if (fast === undefined) return;

      levels.delete(fastClock);
      const edges = this.#edges[at];
      if (edges !== undefined && fast !== this.#fastLevels[at]) {
        const ofBurst = edges - 2 * wait;
        if (ofBurst >= 0 && ofBurst < 4) levels.set(clock, rest(clock) ^ Number(ofBurst % 2 === 0));
        this.#edges[at] = edges + 1;
      }
      this.#fastLevels[at] = fast;
    });
    return { ...event, pins: Int32Array.from(levels.keys()), values: Uint8Array.from(levels.values()) };
  }
}
