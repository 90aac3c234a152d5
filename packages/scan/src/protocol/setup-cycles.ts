// The user's set-up cycles may take a controller to its test state by a sequence that no tracing would find. They are
// simulated. Of the bits that are then known, those count that stay as they are, whatever else the tests do: all are
// taken to stay, and each that might not is let go, until the rest keep each other (a greatest fixpoint).
import { ChipSimulator } from "@atspeed/chip-sim";
import { Level, type PinEvent, type Run } from "@atspeed/design";
import { inputsOf } from "@atspeed/design/logic";
import type { SetupCycle } from "../scan-design.js";
import { type Controls, levelsOf } from "./controls.js";
import { type Levels, Mode } from "./mode.js";
import { portNet, type ScanOptions } from "./options.js";
import type { Bit, Structure } from "./structure.js";

const MOST_PORTS_TRIED_ALONE = 8;

/** By net. */
type Cycle = ReadonlyMap<number, 0 | 1 | "pulse">;

export class SetupCycles {
  readonly #cycles: readonly Cycle[];
  readonly #rests: Levels;
  /** Scan cells are loaded anew for each test, so only the other bits can keep what the set-up gave them. */
  readonly #bits: readonly Bit[];
  #simulator?: ChipSimulator;

  constructor(
    readonly structure: Structure,
    { setup = [], rests = new Map() }: ScanOptions,
  ) {
    const byNet = <Value>(named: ReadonlyMap<string, Value>): Map<number, Value> =>
      new Map([...named].map(([name, value]) => [portNet(structure, name), value]));
    this.#cycles = setup.map((cycle: SetupCycle) => byNet(cycle));
    this.#rests = byNet(rests);
    this.#bits = setup.length > 0 ? structure.bits.filter(({ state }) => !state.scan) : [];
  }

  /** The bits that the cycles leave with a value, and that keep it under these held ports. */
  settled(controls: Controls): Levels {
    const known = this.#simulate(controls);
    if (known.size === 0) return known;

    const { structure } = this;
    const mode = new Mode(structure, new Map([...levelsOf(controls, "steady"), ...known]));
    const pending = this.#bits.filter(({ node }) => known.has(node));
    for (let bit = pending.pop(); bit; bit = pending.pop()) {
      if (!known.has(bit.node) || mode.keeps(bit)) continue;
      known.delete(bit.node);
      for (const instance of mode.release(bit, known)) pending.push(...structure.bitsOf(instance));
    }
    return known;
  }

  /** Ways to stop a controller where the cycles leave it: by its clock, by all its other inputs, or by one of them. */
  portsToHold(controls: Controls): Levels[] {
    const known = this.#simulate(controls);
    const ports = this.#portsBehind(this.#bits.filter(({ node }) => known.has(node))).filter(
      (port) => !controls.has(port) && this.#cycles.some((cycle) => cycle.has(port)),
    );
    const asLeft = (held: readonly number[]): Levels =>
      new Map(
        held.map((port) => {
          const last = this.#cycles.at(-1)?.get(port) ?? "pulse";
          return [port, last === "pulse" ? (this.#rests.get(port) ?? 0) : last];
        }),
      );

    const pulsed = ports.filter((port) => this.#cycles.some((cycle) => cycle.get(port) === "pulse"));
    const others = ports.filter((port) => !pulsed.includes(port));
    const alone = others.slice(0, MOST_PORTS_TRIED_ALONE);
    return [
      ...pulsed.map((port) => asLeft([port])),
      ...alone.flatMap((port) => [new Map([[port, 0 as const]]), new Map([[port, 1 as const]])]),
      ...(others.length > 1 ? [asLeft(others)] : []),
    ];
  }

  #simulate(controls: Controls): Map<number, 0 | 1> {
    const known = new Map<number, 0 | 1>();
    if (this.#bits.length === 0) return known;

    // Before and after the cycles, every port has its level for shifting.
    const usual = new Map([...this.#rests, ...levelsOf(controls, "shift")]);
    const runs = [new Map(), ...this.#cycles, new Map()].map((cycle: Cycle) => this.#runOf(cycle, usual));
    const states = this.#bits.map(({ instance, index }) => ({ instance, state: index }));

    let levels: Uint8Array = new Uint8Array(0);
    this.#simulator ??= new ChipSimulator(this.structure.flat);
    this.#simulator.replay([{ label: "set-up", runs }], {
      watch: { states, when: (run) => (run === runs.at(-1) ? "end" : undefined) },
      onRun: ({ end }) => (levels = end),
    });

    levels.forEach((level, at) => level <= 1 && known.set(this.#bits[at].node, level ? 1 : 0));
    return known;
  }

  /** The levels come first, and then the pulses. */
  #runOf(cycle: Cycle, usual: Levels): Run {
    const { flat, portOn } = this.structure;
    const pins = Int32Array.from(flat.ports.keys()).filter(
      (pin) => portOn.get(flat.ports[pin].net) === flat.ports[pin],
    );

    const drive = (time: number, isInPulse: boolean): PinEvent => {
      const values = Uint8Array.from(pins, (pin) => {
        const { net } = flat.ports[pin];
        const given = cycle.get(net);
        if (given === "pulse") return (usual.get(net) ?? 0) ^ Number(isInPulse);
        return given ?? usual.get(net) ?? (flat.isInput(flat.ports[pin]) ? Level.Low : Level.Floating);
      });
      return { kind: "drive", time, pins, values };
    };
    return { cycles: 1, period: 3, events: [drive(0, false), drive(1, true), drive(2, false)] };
  }

  /** The ports that reach any pin of these bits through gates alone. */
  #portsBehind(bits: readonly Bit[]): number[] {
    const { structure } = this;
    const nodes = new Set<number>();
    for (const { instance, state } of bits) {
      for (const formula of [state.data, state.clock ?? state.data, state.clear, state.preset])
        for (const pin of inputsOf(formula)) nodes.add(structure.nodeOf(instance, pin));
    }

    // A set also visits what is added on the way.
    for (const node of nodes) {
      for (const { instance, output } of structure.bitAt(node) ? [] : structure.driversOf(node))
        for (const pin of output.formula ? inputsOf(output.formula) : [])
          nodes.add(structure.nodeOf(instance, pin));
    }
    return [...nodes].filter((node) => structure.portOn.has(node));
  }
}
