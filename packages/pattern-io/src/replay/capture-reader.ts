// Reads a test that was found in a replay as a pair of one capture's circuit.
import { type Pair, X } from "@atspeed/circuit";
import { Level } from "@atspeed/design";
import { quote } from "@atspeed/netlist-io";
import type { ResetTest, TestGroup } from "../tester/test-set.js";
import { type Channel, invert, type TestedDesign, type Wiring } from "../tester/wiring.js";
import type { WatchedChip } from "./chip.js";
import { clocksOfCells } from "./shifting.js";
import type { FoundTest, Step } from "./test-finder.js";

export interface Reading {
  readonly pair: Pair;
  /** `enhanced` is for a launch that no mode makes, such as by a pulse of other clocks. */
  readonly launch: TestGroup["launch"] | "inputs";
  /** The values that were compared under v2, by pin. */
  readonly shown: ReadonlyMap<number, number>;
}

/** How much of the circuit's response the file looks at. */
export interface Observation {
  /** The endpoints whose value is known, but was not seen to be compared. */
  readonly unobserved: readonly number[];
  readonly observedCells: number;
  readonly unobservedCells: number;
}

type Pin = Channel & { readonly pin: number };

/** The first may be empty, as in a run that is not watched. */
function areEqual(first: Uint8Array, second: Uint8Array): boolean {
  for (let at = 0; at < first.length; at++) if (first[at] !== second[at]) return false;
  return true;
}

export class CaptureReader {
  readonly #sources: readonly Pin[];
  readonly #outputs: readonly Pin[];
  /** The ports that the circuit takes to have one value. */
  readonly #held: readonly Pin[];
  /** The clocks that must pulse to capture, and those that must not. */
  readonly #pulsed: readonly Pin[];
  readonly #resting: readonly Pin[];
  readonly #isHalfShifted: boolean;
  readonly #testedEdge: "leading" | "trailing";
  /** Resets may be inputs of the circuit, whose flip-flops are then what was loaded and not what a reset left. */
  readonly #modelsResets: boolean;

  constructor(
    readonly capture: TestedDesign,
    private readonly wiring: Wiring,
    private readonly chip: WatchedChip,
    /** Its circuit is right only for single vectors. */
    private readonly isStatic: boolean,
  ) {
    const pins = wiring.channels.map((channel, pin) => ({ ...channel, pin }));
    const ofCells = clocksOfCells(capture, wiring);

    this.#sources = pins.filter(({ source }) => source !== undefined);
    this.#outputs = pins.filter(({ endpoint }) => endpoint !== undefined);
    this.#held = pins.filter(({ role }) => role === "scan-enable" || role === "reset" || role === "held");
    this.#pulsed = pins.filter(({ role }) => role === "clock");
    this.#resting = pins.filter(({ role, pin }) => role === "idle-clock" && ofCells.has(pin));
    this.#isHalfShifted = wiring.chains.some(({ halfShifted }) => halfShifted);
    this.#testedEdge = this.#isHalfShifted ? "trailing" : (capture.scan?.testedEdge ?? "leading");
    this.#modelsResets = pins.some(({ shiftValue }) => shiftValue !== undefined);
  }

  /** The test's last two vectors, or why it is no test of this capture. */
  read({ steps }: FoundTest): Reading | string {
    const hasChains = this.wiring.chains.length > 0;
    const at = hasChains
      ? steps.findLastIndex(({ edge }) => edge?.kind === this.#testedEdge)
      : steps.length - 1;
    const obstacle = hasChains ? this.#obstacle(steps, at) : this.#notHeld(steps[at], this.#held);
    if (obstacle) return obstacle;

    const last = steps[at];
    const isLaunch = (step: Step): boolean =>
      step.edge ? step.edge.kind === this.#testedEdge : !step.upsets && !this.#haveSameInputs(step, last);
    const launch = steps.slice(0, at).findLast(isLaunch);
    const resets = this.#held.filter(({ role }) => role !== "scan-enable");
    const v2 = this.#vectorAt(last);
    const v1 = launch && !this.#notHeld(launch, resets) ? this.#vectorAt(launch) : v2;

    if (this.isStatic && v1 !== v2) return "it launches, and the capture is for single vectors";

    // The outputs may have been read some steps earlier, even before the pulse's other edge if that changed nothing.
    const shown = new Map(last.shown);
    for (const step of steps.slice(0, at).reverse()) {
      const isSame = areEqual(step.state, last.state) && this.#haveSameInputs(step, last);
      if (!isSame || step.edge?.kind === this.#testedEdge || this.#notHeld(step, this.#held)) break;
      for (const [pin, value] of step.shown) shown.set(pin, value);
    }
    return { pair: { v1, v2 }, launch: launch && v1 !== v2 ? this.#launchAt(launch) : "static", shown };
  }

  /** Absent if the chip showed a value that the circuit's response contradicts: it then did something else. */
  observe(test: FoundTest, { shown }: Reading, response: Uint8Array): Observation | undefined {
    const { outputCount } = this.capture.circuit;
    const seen = new Uint8Array(response.length).fill(X);
    for (const { pin, endpoint } of this.#outputs) seen[endpoint!] = shown.get(pin) ?? X;
    seen.set(this.#unloadedState(test), outputCount);

    const unobserved: number[] = [];
    let observedCells = 0;
    for (let endpoint = 0; endpoint < response.length; endpoint++) {
      if (response[endpoint] === X) continue;
      if (seen[endpoint] === X) unobserved.push(endpoint);
      else if (seen[endpoint] !== response[endpoint]) return undefined;
      else if (endpoint >= outputCount) observedCells++;
    }
    return {
      unobserved,
      observedCells,
      unobservedCells: unobserved.filter((at) => at >= outputCount).length,
    };
  }

  /** The test as one that only pulses a reset, if it is one. */
  readReset(test: FoundTest): ResetTest | undefined {
    const [step, ...others] = test.steps.filter(({ edge, upsets, isShift }) => upsets ?? (edge && !isShift));
    const port = step?.upsets?.length === 1 ? this.wiring.channels[step.upsets[0]] : undefined;
    if (
      port?.role !== "reset" ||
      others.length > 0 ||
      step.state.length === 0 ||
      this.#notHeld(step, this.#held)
    )
      return undefined;

    return {
      capture: this.capture,
      port: port.name,
      vector: this.#vectorAt(step),
      expected: this.#unloadedState(test),
    };
  }

  /** Per flip-flop, what the unload showed of it. */
  #unloadedState({ unloaded }: FoundTest): Uint8Array {
    const { circuit } = this.capture;
    const state = new Uint8Array(circuit.flipFlopCount).fill(X);
    let end = 0;
    for (const { cells, inversionOut } of this.wiring.chains) {
      end += cells.length;
      for (let at = 0; at < cells.length; at++) {
        const { flipFlop } = cells[at];
        if (flipFlop !== undefined)
          state[flipFlop - circuit.inputCount] = invert(unloaded[end - 1 - at], inversionOut[at]);
      }
    }
    return state;
  }

  #launchAt(step: Step): Reading["launch"] {
    const { edge } = step;
    if (!edge) return "inputs";
    if (this.#pulsed.some(({ pin }) => !edge.clocks.includes(pin))) return "enhanced";
    if (!this.#notHeld(step, this.#held)) return "capture";
    return this.wiring.chains.some(({ scanIn }) => scanIn.source !== undefined) ? "enhanced" : "shift";
  }

  #obstacle(steps: readonly Step[], at: number): string | undefined {
    const later = steps.slice(at + 1);
    const upset = later.flatMap(({ upsets = [] }) => upsets).at(0);
    if (upset !== undefined)
      return `${quote(this.wiring.channels[upset].name)} leaves its level before the unload`;
    if (later.some(({ edge }) => edge?.kind === "lost"))
      return "a clock is unknown, or the chains do not shift";

    const { edge, isShift } = steps[at] ?? {};
    if (!edge || isShift) return "no clock edge captures";
    if (this.#isHalfShifted && !steps.slice(0, at).findLast((step) => step.edge)?.isInShiftMode)
      return "the last shift does not stop halfway";
    const missing = this.#pulsed.find(({ pin }) => !edge.clocks.includes(pin));
    if (missing) return `the last pulse leaves out ${quote(missing.name)}`;
    const edges = [edge, ...later.flatMap((step) => step.edge ?? [])];
    const extra = this.#resting.find(({ pin }) => edges.some(({ clocks }) => clocks.includes(pin)));
    return extra ? `${quote(extra.name)} is pulsed too` : this.#notHeld(steps[at], this.#held);
  }

  #notHeld({ levels }: Step, ports: readonly Pin[]): string | undefined {
    const moved = ports.find(({ pin, value }) => levels[pin] !== value);
    return moved && `${quote(moved.name)} is not held at ${moved.value}`;
  }

  #haveSameInputs(a: Step, b: Step): boolean {
    return this.#sources.every(({ pin }) => a.levels[pin] === b.levels[pin]);
  }

  #vectorAt({ levels, state, stateAfterEdge }: Step): Uint8Array {
    const vector = new Uint8Array(this.capture.circuit.sourceCount).fill(X);
    for (const { pin, source, enable } of this.#sources) {
      vector[source!] = Math.min(levels[pin], X);
      if (enable !== undefined) vector[enable] = Number(levels[pin] === Level.Floating);
    }
    this.chip.readState(this.capture, this.#modelsResets ? stateAfterEdge : state, vector);
    return vector;
  }
}
