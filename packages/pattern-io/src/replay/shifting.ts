// Tells the clock edges that shift the chains from all others.
import { quote } from "@atspeed/netlist-io";
import { type Pins, shiftingLevel } from "../tester/pins.js";
import type { TestedDesign, Wiring } from "../tester/wiring.js";
import type { Timeline } from "./timeline.js";

/** The pins of the clocks that are known to clock the chain cells which a capture names. */
export function clocksOfCells({ circuit, scan }: TestedDesign, { channels, chains }: Wiring): Set<number> {
  const ports = new Set<string | undefined>();
  for (const { cells } of chains) {
    for (const { flipFlop } of cells)
      if (flipFlop !== undefined) ports.add(scan?.flipFlops[flipFlop - circuit.inputCount]?.clock?.port);
  }
  return new Set(channels.flatMap(({ name }, pin) => (ports.has(name) ? pin : [])));
}

interface Control {
  readonly pin: number;
  readonly level: number;
  readonly isEnable: boolean;
}

export class ShiftConditions {
  /** The ports that need a level while the chains shift. */
  readonly #controls: Control[];
  /** `areMet`, and the timeline's count of changes when it was worked out. */
  #wereMet = false;
  #knownAt = -1;
  /** The clocks that must all pulse in a shift, and those that have not yet in this one. */
  readonly #clocks: readonly number[];
  #awaited: readonly number[];

  constructor(
    private readonly pins: Pins,
    captures: ReadonlyMap<TestedDesign, Wiring>,
    private readonly timeline: Timeline,
  ) {
    const wirings = [...captures.values()];
    this.#controls = pins.inputs.flatMap((pin, at) => {
      const roles = wirings.map(({ channels }) => channels[pin]);
      const isControl = roles.some(
        (channel) => channel.role !== "power" && shiftingLevel(channel) !== undefined,
      );
      const isEnable = roles.some(({ role }) => role === "scan-enable");
      return isControl ? { pin, level: pins.shifting[at], isEnable } : [];
    });

    for (const { pin, level, isEnable } of this.#controls) {
      timeline.isControl[pin] = 1;
      if (!isEnable) timeline.upsetting[pin] = 1 - level;
    }

    const needed = [...captures].map(([capture, wiring]) => clocksOfCells(capture, wiring));
    this.#awaited = this.#clocks = pins.clocks.filter((pin) => needed.some((clocks) => clocks.has(pin)));
  }

  /** An unknown level on a held port is let pass: the simulation shows whether it matters. */
  #unmet(): Control | undefined {
    return this.#controls.find(({ pin, level, isEnable }) =>
      isEnable ? this.timeline.level(pin) !== level : this.timeline.level(pin) === 1 - level,
    );
  }

  get areMet(): boolean {
    const { controlChanges } = this.timeline;
    if (this.#knownAt !== controlChanges) this.#wereMet = this.#unmet() === undefined;
    this.#knownAt = controlChanges;
    return this.#wereMet;
  }

  /** Notes a leading edge under these conditions. Clocks may take their turns, but none may go twice in a shift. */
  pulse(clocks: readonly number[]): "shifted" | "waiting" | "broken" {
    if (this.#clocks.length === 0) return "shifted";
    if (this.#clocks.length === 1) return clocks.includes(this.#clocks[0]) ? "shifted" : "waiting";
    if (clocks.some((pin) => this.#clocks.includes(pin) && !this.#awaited.includes(pin))) return "broken";

    this.#awaited = this.#awaited.filter((pin) => !clocks.includes(pin));
    if (this.#awaited.length > 0) return "waiting";
    this.restart();
    return "shifted";
  }

  restart(): void {
    this.#awaited = this.#clocks;
  }

  /** Why the last edge was no shift. */
  get obstacle(): string {
    const unmet = this.#unmet();
    const { name } = this.pins.channels[unmet?.pin ?? this.#awaited[0]];
    return unmet ? `${quote(name)} is not ${unmet.level}` : `${quote(name)} is not pulsed`;
  }
}
