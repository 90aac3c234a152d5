// Cuts a replay into tests. A test is what happens between two stretches of shifts, and what the second shows of it.
import { X } from "@atspeed/circuit";
import type { Level } from "@atspeed/design";
import type { StilRun } from "../stil/run-builder.js";
import type { Pins } from "../tester/pins.js";
import type { Chain } from "../tester/wiring.js";
import type { ShiftConditions } from "./shifting.js";
import type { Edge, Listener, Snapshot, Timeline } from "./timeline.js";

/** A moment at which the chip has settled, and what ends it. */
export interface Step extends Snapshot {
  /** The values that were compared since the step before, by pin. */
  readonly shown: ReadonlyMap<number, number>;
  readonly edge?: Edge;
  /** The edge is the last shift of a load. It may launch, but does not capture. */
  readonly isShift?: boolean;
  /** The ports are set for shifting, whether or not the load was already whole. */
  readonly isInShiftMode: boolean;
  /** The pins of the resets and held ports that then leave their level. */
  readonly upsets?: readonly number[];
}

export interface FoundTest {
  readonly label: string;
  /** Of its load. */
  readonly file?: string;
  readonly line?: number;
  /** The last ones, up to the last that changes the state. */
  steps: readonly Step[];
  /** Chain after chain, per shift, what the scan output showed if it was compared, else `X`. */
  readonly unloaded: Uint8Array;
}

export interface FinderListener {
  /** A value that is shifted out is the expected one. Nearly all are, so they get a call that costs nothing. */
  agreed(): void;
  /** `name` is the pin and, during a shift, the scan cell. `label` is the test that the value belongs to. */
  compared(
    strobe: { pin: number; expected: Level; actual: Level; isShifting: boolean },
    where: () => { label: string; name: string },
  ): void;
  /** A `Shift` block has an edge that is no shift. */
  failedShift(obstacle: string): void;
}

/** Only the end of a long sequence is graded. */
const MOST_STEPS = 64;
const NO_CHAINS = new Uint8Array(0);
const NOTHING_SHOWN: ReadonlyMap<number, number> = new Map();

export class TestFinder implements Listener {
  /** The stretches of shifts in which a whole load came out again. */
  chainTests = 0;
  /** Per chain, a bit for each of 0 and 1 that such a load showed. */
  readonly #flushed: Uint8Array;
  readonly #longest: number;
  /** Per pin, the chain that ends there or -1; per chain, where it starts in `unloaded`. */
  readonly #chainAt: Int32Array;
  readonly #starts: number[] = [0];
  /** Since the last shift. */
  #steps: Step[] = [];
  #shown?: Map<number, number>;
  /** The test that is being applied or unloaded, and the shifts since its last change of state. */
  #test?: FoundTest;
  #shifts = 0;
  /** The last two loads that were started. */
  #load?: Pick<FoundTest, "label" | "file" | "line">;
  #labelBefore?: string;
  #isInCapturePulse = false;

  constructor(
    private readonly pins: Pins,
    private readonly chains: readonly Chain[],
    private readonly timeline: Timeline,
    private readonly conditions: ShiftConditions,
    private readonly listener: FinderListener,
    private readonly onTest: (test: FoundTest) => void,
  ) {
    this.#longest = chains.reduce((most, { cells }) => Math.max(most, cells.length), 0);
    this.#chainAt = new Int32Array(pins.channels.length).fill(-1);
    pins.scanOuts.forEach((pin, chain) => (this.#chainAt[pin] = chain));
    for (const { cells } of chains) this.#starts.push(this.#starts.at(-1)! + cells.length);
    this.#flushed = new Uint8Array(chains.length);
  }

  /** Both values were shifted through every chain and compared. */
  get hasChainTest(): boolean {
    return this.chains.length > 0 && this.#flushed.every((values) => values === 0b11);
  }

  get shifts(): number {
    return this.#shifts;
  }

  get #run(): StilRun {
    return this.timeline.values!.run;
  }

  strobe(pin: number, expected: Level, actual: Level): void {
    const chain = this.#chainAt[pin];
    const isShifting = chain >= 0 && this.conditions.areMet;
    const value = Math.min(actual, X);
    if (isShifting && actual === expected) this.listener.agreed();
    else {
      const where = (): { label: string; name: string } =>
        this.#describe(pin, isShifting ? chain : undefined);
      this.listener.compared({ pin, expected, actual, isShifting }, where);
    }
    if (!this.#run.inShiftBlock) (this.#shown ??= new Map()).set(pin, value);
    if (!isShifting) return;

    if (this.#shifts >= this.#longest) {
      if (value !== X) this.#flushed[chain] |= 1 << value;
    } else if (this.#test && this.#shifts < this.chains[chain].cells.length) {
      this.#test.unloaded[this.#starts[chain] + this.#shifts] = value;
    }
  }

  edge(edge: Edge): void {
    if (this.chains.length === 0) return;
    const { inShiftBlock } = this.#run;
    const areMet = this.conditions.areMet;
    if (edge.kind === "trailing" && areMet && !this.#isInCapturePulse) return;

    // After a whole load, a pulse of its own launches or captures, even with scan enable on.
    const mayShift = edge.kind === "leading" && areMet && (inShiftBlock || this.#shifts < this.#longest);
    const outcome = mayShift ? this.conditions.pulse(edge.clocks) : "broken";
    this.#isInCapturePulse = outcome === "broken" && (edge.kind === "leading" || this.#isInCapturePulse);
    if (outcome === "shifted") this.#shift(edge);
    if (outcome !== "broken") return;

    if (inShiftBlock && edge.kind === "leading") this.listener.failedShift(this.conditions.obstacle);
    this.#changeState({ edge: inShiftBlock ? { ...edge, kind: "lost" } : edge });
  }

  willChange(upsets: readonly number[] | undefined): void {
    if (upsets && this.chains.length > 0) this.#changeState({ upsets });
    else if (this.#shown) this.#addStep();
  }

  endCycle(hadEdge: boolean): void {
    const { inShiftBlock, namesOutputs } = this.#run;
    if (this.chains.length > 0) {
      if (!hadEdge && !inShiftBlock) this.#addStep();
      return;
    }

    // With no chain to unload, a test ends where the pattern says what the outputs are to be.
    const ends = namesOutputs || this.#shown !== undefined;
    const { label, file, line } = this.#addStep();
    if (ends) this.onTest({ label, file, line, steps: this.#steps.splice(0), unloaded: NO_CHAINS });
  }

  /** Hands over the test under way. */
  finish(): void {
    if (this.#test) this.onTest(this.#test);
    this.#test = undefined;
  }

  #addStep(ending: Pick<Step, "edge" | "isShift" | "upsets"> = {}): Step {
    const { label, file, line, levels, state, stateAfterEdge } = this.timeline.snapshot();
    const { edge, isShift, upsets } = ending;
    const [shown, isInShiftMode] = [this.#shown ?? NOTHING_SHOWN, this.conditions.areMet];
    const step = {
      label,
      file,
      line,
      levels,
      state,
      stateAfterEdge,
      shown,
      isInShiftMode,
      edge,
      isShift,
      upsets,
    };
    this.#shown = undefined;
    if (this.#steps.push(step) > MOST_STEPS) this.#steps.shift();
    return step;
  }

  shiftAgain(): void {
    if (this.#shifts % this.#longest === 0) {
      this.#labelBefore = this.#load?.label;
      this.#load = { label: this.timeline.values!.block.label, file: this.#run.file, line: this.#run.line };
    }
    if (++this.#shifts === 2 * this.#longest) this.chainTests++;
  }

  #shift(edge: Edge): void {
    this.shiftAgain();
    if (this.#steps.length > 0) this.#steps = [];
    if (this.#run.inShiftBlock) this.#shown = undefined;
    else this.#addStep({ edge, isShift: true });
  }

  /** Something other than a shift changes the flip-flops: the test before is over, unless none of it has come out. */
  #changeState(ending: Pick<Step, "edge" | "upsets">): void {
    this.#addStep(ending);
    this.conditions.restart();
    if (this.#shifts > 0 && this.#load) {
      this.finish();
      this.#test = {
        ...this.#load,
        steps: [],
        unloaded: new Uint8Array(this.#starts[this.chains.length]),
      };
    }
    this.#shifts = 0;
    if (!this.#test) return;
    this.#test.steps = this.#steps.slice();
    this.#test.unloaded.fill(X);
  }

  #describe(pin: number, chain?: number): { label: string; name: string } {
    const current = this.timeline.values!.block.label;
    const name = `output ${this.pins.channels[pin].name}`;
    if (chain === undefined) return { label: current, name };

    const place = this.#shifts % this.#longest;
    const cell = this.chains[chain].cells.at(-1 - place);
    const label = (place === 0 ? this.#load?.label : this.#labelBefore) ?? current;
    return { label, name: cell ? `${name}, from scan cell ${cell.name},` : name };
  }
}
