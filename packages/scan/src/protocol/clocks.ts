// A clock is followed back to its port through wires and clock gates. A gate is known by what it does, be it one cell
// or a latch and an AND: all its other inputs come from latches that are open while the clock rests and shut during
// the pulse, and it is constant at rest. Such a gate passes a pulse whole or not at all.
import { constant, type Formula, input, inputsOf, notIf, substitute } from "@atspeed/design/logic";
import type { Mode, Term } from "./mode.js";
import type { Bit } from "./structure.js";

/** Its formula, over the pins of its instance, says whether the next pulse passes. */
export interface ClockGate extends Term {
  /** Its latches are in the same cell. */
  readonly integrated: boolean;
}

/** How a port's pulses reach a pin. */
export interface Clocking {
  /** The port's net. */
  readonly port: number;
  /** The pin rises when the port falls. */
  readonly falling: boolean;
  /** Those on the way that are not always open. */
  readonly gates: readonly ClockGate[];
  /** The level at which the port must rest for these gates. */
  readonly rest?: 0 | 1;
  /** The levels that the port must have had once, for the latches of gates that are always open to be so. */
  readonly primedBy: readonly (0 | 1)[];
  /** Of all the gates on the way, open or not. */
  readonly latches: readonly Bit[];
}

/** An input of a gate's formula that shows a latch. */
interface LatchedInput {
  readonly index: number;
  readonly latch: Bit;
  readonly inverted: boolean;
}

const MOST_NESTED_GATES = 64;

export class Clocks {
  readonly #known = new Map<number, Clocking | undefined>();
  #depth = 0;

  constructor(
    readonly mode: Mode,
    /** The only ports that can be pulsed, if the user named them. */
    readonly allowed?: ReadonlySet<number>,
  ) {}

  /** Undefined if its clock is constant, or comes from logic or a flip-flop. */
  of({ instance, state }: Bit): Clocking | undefined {
    return state.clock && this.#trace(instance, state.clock);
  }

  #trace(instance: number, formula: Formula): Clocking | undefined {
    const wire = this.mode.trace(instance, formula);
    if (!wire) return undefined;

    if (!this.#known.has(wire.node) && this.#depth < MOST_NESTED_GATES) {
      // Marked first, so that a loop of gates ends here.
      this.#known.set(wire.node, undefined);
      this.#depth++;
      this.#known.set(wire.node, this.#atOrigin(wire.node));
      this.#depth--;
    }
    const found = this.#known.get(wire.node);
    return found && wire.inverted ? { ...found, falling: !found.falling } : found;
  }

  #atOrigin(node: number): Clocking | undefined {
    if (this.mode.isPort(node)) {
      const canPulse = this.allowed?.has(node) ?? true;
      return canPulse ? { port: node, falling: false, gates: [], primedBy: [], latches: [] } : undefined;
    }
    const term = this.mode.definitionOf(node);
    return term && this.#throughGate(term);
  }

  #throughGate({ instance, formula }: Term): Clocking | undefined {
    const { mode } = this;
    const { structure } = mode;
    const folded = substitute(formula, (index) => {
      const level = mode.levelOf(structure.nodeOf(instance, index));
      return level === undefined ? input(index) : constant(level);
    });

    const latched: LatchedInput[] = [];
    const others: number[] = [];
    for (const index of inputsOf(folded)) {
      const { node, inverted } = mode.origin(structure.nodeOf(instance, index));
      const latch = structure.bitAt(node);
      if (latch?.state.kind === "latch") latched.push({ index, latch, inverted });
      else others.push(index);
    }
    if (others.length !== 1 || latched.length === 0) return undefined;

    const [clockPin] = others;
    const source = this.#trace(instance, input(clockPin));
    const openAt = source && this.#openLevel(latched, source);
    if (!source || openAt === undefined) return undefined;

    const pinAt = (portLevel: number): Formula => constant(portLevel ^ Number(source.falling));
    const outputAt = (portLevel: number): Formula =>
      substitute(folded, (index) => {
        const side = latched.find((each) => each.index === index);
        if (!side) return pinAt(portLevel);
        const value = mode.valueOf(side.latch.instance, side.latch.state.data);
        return value === undefined ? input(index) : constant(value ^ Number(side.inverted));
      });
    const [resting, pulsed] = [outputAt(openAt), outputAt(1 - openAt)];
    if (resting.op !== "constant") return undefined;

    const passed = {
      ...source,
      falling: resting.value !== openAt,
      latches: [...source.latches, ...latched.map(({ latch }) => latch)],
    };
    if (pulsed.op === "constant") {
      const isOpen = pulsed.value !== resting.value;
      return isOpen ? { ...passed, primedBy: [...source.primedBy, openAt] } : undefined;
    }
    if ((source.rest ?? openAt) !== openAt) return undefined;

    const { pins, states } = structure.flat.cells[instance];
    const passing = substitute(formula, (index) =>
      index === clockPin ? pinAt(1 - openAt) : (states[index - pins.length]?.data ?? input(index)),
    );
    const integrated = latched.every(({ latch }) => latch.instance === instance);
    const gate = { instance, formula: notIf(resting.value, passing), integrated };
    // The gate nearest to the flip-flop comes first.
    return { ...passed, gates: [gate, ...source.gates], rest: openAt };
  }

  /** The level of the port that opens all these latches, if each is shut during every pulse of `source`. */
  #openLevel(latched: readonly LatchedInput[], source: Clocking): 0 | 1 | undefined {
    const levels = latched.map(({ latch }) => {
      const opener = this.of(latch);
      if (opener?.port !== source.port || !this.mode.isUnforced(latch)) return undefined;
      if (!opener.gates.every((gate) => source.gates.includes(gate))) return undefined;
      return opener.falling ? 0 : 1;
    });
    return levels.every((level) => level === levels[0]) ? levels[0] : undefined;
  }
}
