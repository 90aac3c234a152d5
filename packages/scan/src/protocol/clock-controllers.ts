// An on-chip clock controller is known by what it does. With its trigger held, it is a wire from the tester's clock,
// and its flip-flops settle under a fast clock that reaches no chain. So each held port is raised in a simulation while
// each such clock runs. It is a trigger if the cells of one clock then get exactly two pulses in a row, and no others
// get any, and if the same happens again after it has been lowered.
import { ChipSimulator } from "@atspeed/chip-sim";
import { Level, type Run } from "@atspeed/design";
import { type Formula, inputsOf } from "@atspeed/design/logic";
import type { ClockController } from "../scan-design.js";
import type { Access } from "./access.js";
import { levelsOf, modeOf, without } from "./controls.js";
import type { ScanPlan } from "./plan.js";

/** A slow cycle gives the controller 8 pulses. One is spare, since the trigger comes at any phase of the fast clock. */
const FAST_PULSES = 7;

const known = new WeakMap<Access, ClockController[]>();

/** A trigger that the user has tied is left alone. */
export function findClockControllers(plan: ScanPlan): ClockController[] {
  const { access } = plan;
  const controllers = known.get(access) ?? search(plan);
  known.set(access, controllers);
  return controllers;
}

function search(plan: ScanPlan): ClockController[] {
  const { access, controls } = plan;
  const { structure, chains, settled, options } = access;
  if (chains.length === 0 || settled.levels.size === 0) return [];

  const shifting = new Set(chains.flatMap(({ stages }) => stages.map(({ clocking }) => clocking.port)));
  const having = (role: string): number[] =>
    [...controls].flatMap(([net, each]) => (each.role === role ? [net] : []));
  const fastClocks = having("idle-clock").filter((net) => !shifting.has(net));
  const triggers =
    fastClocks.length === 0
      ? []
      : having("held").filter(
          (net) => !options.ties?.has(structure.portName(net)) && steersOnlyClocks(access, net),
        );
  if (triggers.length === 0) return [];

  const bench = new Bench(plan);
  return triggers.flatMap((trigger) => fastClocks.flatMap((fast) => bench.tryOut(trigger, fast) ?? []));
}

/** Whether a port changes nothing that a test captures: it reaches only clock pins and settled flip-flops. */
function steersOnlyClocks({ structure, controls, settled }: Access, port: number): boolean {
  const mode = modeOf(structure, without(controls, port), "capture");
  const reached = new Set([port]);

  // Iterating a set also visits what is added on the way.
  for (const node of reached) {
    for (const instance of structure.readersOf(node)) {
      const reads = (formula?: Formula): boolean =>
        !!formula && inputsOf(mode.residual(instance, formula)).includes(node);
      for (const bit of structure.bitsOf(instance)) {
        if (![bit.state.data, bit.state.clear, bit.state.preset].some(reads)) continue;
        if (!settled.levels.has(bit.node)) return false;
        reached.add(bit.node);
      }
      for (const { pin, formula, floats } of structure.flat.cells[instance].outputs)
        if (reads(formula) || reads(floats)) reached.add(structure.nodeOf(instance, pin));
    }
  }
  return true;
}

/** The chip as it is between two shifts, with its clock gates open, and a probe on each clock net of its chains. */
class Bench {
  readonly #simulator: ChipSimulator;
  /** By net, the port that clocks it. */
  readonly #probes = new Map<number, number>();
  readonly #resting: ReadonlyMap<number, number>;

  constructor(private readonly plan: ScanPlan) {
    const { structure, chains, controls } = plan.access;
    this.#simulator = new ChipSimulator(structure.flat);
    this.#resting = new Map([...levelsOf(plan.controls, "capture"), ...levelsOf(controls, "shift")]);

    for (const { bit, clocking } of chains.flatMap(({ stages }) => stages))
      for (const pin of inputsOf(bit.state.clock!))
        this.#probes.set(structure.nodeOf(bit.instance, pin), clocking.port);
  }

  tryOut(trigger: number, fast: number): ClockController | undefined {
    const [, idle, ...phases] = this.#watch(trigger, fast, [false, false, true, false, true]);
    const rests = idle.at(-1)!;
    const ports = [...this.#probes.values()];

    // Per probe, a character for each half period: 1 off its rest, 0 at it.
    const waves = ports.map((_, probe) =>
      phases
        .flat()
        .map((row) => (row[probe] > Level.High ? "x" : Number(row[probe] !== rests[probe])))
        .join(""),
    );
    const moved = waves.findIndex((wave) => wave.includes("1"));
    const wait = moved < 0 ? -1 : waves[moved].indexOf("1") / 2;
    if (!Number.isInteger(wait) || wait < 0 || wait + 2 > FAST_PULSES) return undefined;

    const quiet = "00".repeat(FAST_PULSES);
    const burst = `${"00".repeat(wait)}1010`.padEnd(quiet.length, "0");
    const wanted = (probe: number): string =>
      ports[probe] === ports[moved] ? burst + quiet + burst : quiet.repeat(3);
    if (!waves.every((wave, probe) => wave === wanted(probe))) return undefined;

    const name = (net: number): string => this.plan.access.structure.portName(net);
    return { clock: name(ports[moved]), fastClock: name(fast), trigger: name(trigger), wait };
  }

  /** Per phase, with the trigger raised or not: the probes after each edge of the fast clock. */
  #watch(trigger: number, fast: number, phases: readonly boolean[]): Uint8Array[][] {
    const rows = phases.map((): Uint8Array[] => []);
    const blocks = phases.map((isRaised) => {
      const raised = isRaised ? [trigger] : [];
      const pulses = Array.from({ length: FAST_PULSES }, () => [
        this.#run([...raised, fast]),
        this.#run(raised),
      ]);
      return { label: "clock controller", runs: [this.#run(raised), ...pulses.flat()] };
    });

    this.#simulator.replay(blocks, {
      watch: { nets: [...this.#probes.keys()], when: () => "end" },
      onRun: ({ blockIndex, runIndex, end }) => void (runIndex > 0 && rows[blockIndex].push(end.slice())),
    });
    return rows;
  }

  /** One moment, with these ports off their usual levels. */
  #run(flipped: readonly number[]): Run {
    const { flat, portOn } = this.plan.access.structure;
    const pins = Int32Array.from(flat.ports.keys()).filter(
      (pin) => portOn.get(flat.ports[pin].net) === flat.ports[pin] && this.#resting.has(flat.ports[pin].net),
    );
    const values = Uint8Array.from(pins, (pin) => {
      const { net } = flat.ports[pin];
      return this.#resting.get(net)! ^ Number(flipped.includes(net));
    });
    return { cycles: 1, period: 1, events: [{ kind: "drive", time: 0, pins, values }] };
  }
}
