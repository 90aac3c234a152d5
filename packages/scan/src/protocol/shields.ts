// A test mode may do nothing for the chains, and much for the logic: it holds latches open, opens loops, and bypasses
// unknown values. Such a port is held too, if it does little else.
import { isCombinational, NONE } from "@atspeed/design";
import { inputsOf } from "@atspeed/design/logic";
import { bitsOnChains, type Shifting } from "./chains.js";
import { type Controls, holding, modeOf } from "./controls.js";
import { Mode, type Term } from "./mode.js";
import { combinationalLoops } from "./oscillators.js";
import type { Bit, Structure } from "./structure.js";

const MOST_PORTS_TRIED = 8;
/** Of the gates that a port steers, this share must shield the logic. */
const LEAST_SHARE_SHIELDING = 0.75;

/** The gates that can keep what tests cannot control away from the logic. */
export class Shields {
  readonly #structure: Structure;
  readonly #free: Mode;
  /** Those that are on no chain and in no clock gate. */
  readonly #latches: readonly Bit[];
  /** Each with the nets on its pins that are unknown or on a loop. */
  readonly #gates: { readonly term: Term; readonly nets: readonly number[] }[] = [];

  constructor(readonly shifting: Shifting) {
    const { structure } = shifting.clocks.mode;
    const { flat } = structure;
    const onChain = bitsOnChains(shifting.chains);
    const loose = structure.bits.filter((bit) => !onChain.has(bit));
    this.#structure = structure;
    this.#free = new Mode(structure, new Map());
    this.#latches = loose.filter((bit) => bit.state.kind === "latch" && !structure.gatesClock(bit.instance));

    const opaque = loose.filter(({ state }) => state.kind === "flip-flop").map(({ instance }) => instance);
    flat.cells.forEach(({ origin }, instance) => origin === "box" && opaque.push(instance));
    const unknown = opaque.flatMap((instance) =>
      flat.cells[instance].outputs
        .map(({ pin }) => flat.netOn(instance, pin))
        .filter((net) => flat.driver[net] === instance),
    );

    const latches = new Set(this.#latches.map(({ instance }) => instance));
    const harmful = new Set([...unknown, ...combinationalLoops(structure, latches)]);
    for (const instance of new Set([...harmful].flatMap((net) => [...structure.usersOf(net)]))) {
      const formula = flat.cells[instance].outputs.at(0)?.formula;
      if (!formula || !isCombinational(flat.cells[instance])) continue;
      const nets = inputsOf(formula).map((pin) => structure.nodeOf(instance, pin));
      this.#gates.push({ term: { instance, formula }, nets: nets.filter((net) => harmful.has(net)) });
    }
  }

  /** The instances that, in this mode, hold a latch open or bypass a harmful net. */
  working(mode: Mode): Set<number> {
    const shutting = this.#gates.filter(({ term: { instance, formula }, nets }) => {
      const read = inputsOf(mode.residual(instance, formula));
      // A gate that only becomes constant is left to the tests, which can close it as well as any other.
      return read.length > 0 && nets.some((net) => !read.includes(net) && mode.levelOf(net) === undefined);
    });
    const open = this.#latches.filter(({ node }) => mode.definitionOf(node));
    return new Set([
      ...shutting.map(({ term }) => term.instance),
      ...open.map((latch) => this.#opener(latch)),
    ]);
  }

  /** The controls, with the ports that do little but work shields. */
  hold(start: Controls): Controls {
    const workingUnder = (controls: Controls): Set<number> =>
      this.working(modeOf(this.#structure, controls, "capture", this.shifting.settled.levels));

    let controls = start;
    for (const port of this.#candidates(start)) {
      const steered = this.#steeredBy(port);
      const before = workingUnder(controls);
      const trials = ([1, 0] as const).map((value) => holding(controls, "held", new Map([[port, value]])));
      const shields = (trial: Controls): boolean => {
        const working = workingUnder(trial);
        const gained = steered.filter((instance) => working.has(instance) && !before.has(instance));
        return gained.length > 0 && gained.length >= LEAST_SHARE_SHIELDING * steered.length;
      };
      controls = trials.find(shields) ?? controls;
    }
    return controls;
  }

  /** The free inputs that the most shields read. */
  #candidates(controls: Controls): number[] {
    const { flat, portOn, flipFlops } = this.#structure;
    const instances = [
      ...this.#gates.map(({ term }) => term.instance),
      ...this.#latches.map((latch) => this.#opener(latch)),
    ];
    const votes = new Map<number, number>();
    for (const instance of new Set(instances)) {
      for (const pin of flat.cells[instance].pins.keys()) {
        const { node } = this.#free.origin(this.#structure.nodeOf(instance, pin));
        if (portOn.get(node)?.direction === "input" && !controls.has(node))
          votes.set(node, (votes.get(node) ?? 0) + 1);
      }
    }
    if (votes.size === 0) return [];

    const { chains, clocks } = this.shifting;
    for (const { scanIn } of chains) votes.delete(scanIn);
    for (const bit of flipFlops) votes.delete(clocks.of(bit)?.port ?? NONE);
    return [...votes]
      .sort((a, b) => b[1] - a[1])
      .slice(0, MOST_PORTS_TRIED)
      .map(([port]) => port);
  }

  /** The gate before a latch's enable, or the latch itself if there is none. */
  #opener({ instance, state }: Bit): number {
    const node = state.clock && this.#free.trace(instance, state.clock)?.node;
    const gate =
      node === undefined || this.#structure.bitAt(node) ? undefined : this.#free.definitionOf(node);
    return gate?.instance ?? instance;
  }

  /** The cells that read a port through buffers and inverters, which do not count themselves. */
  #steeredBy(port: number): number[] {
    const { flat } = this.#structure;
    const steered = new Set<number>();
    const nets = new Set([port]);
    for (const net of nets) {
      for (const instance of this.#structure.usersOf(net)) {
        const outputs = flat.cells[instance].outputs.map(({ pin }) => flat.netOn(instance, pin));
        const copies = outputs.filter((output) => output !== NONE && this.#free.origin(output).node === port);
        for (const copy of copies) nets.add(copy);
        if (copies.length === 0) steered.add(instance);
      }
    }
    return [...steered];
  }
}
