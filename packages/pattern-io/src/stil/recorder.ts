// Cuts a tester's cycles into tests: each is a load, the steps that follow it, and the next unload.
import { X } from "@atspeed/circuit";
import { type Channel, invert, isClock, type Wiring } from "../tester/wiring.js";
import type { Cycle } from "./sequencer.js";
import type { Waveform } from "./waveforms.js";

/** A moment at which the design has settled, and the clock edge that ends it, if one does. */
interface Step {
  readonly line: number;
  readonly inputs: Uint8Array;
  /** Per chain. */
  readonly scanInputs: readonly number[];
  readonly scanEnabled: boolean;
  readonly strobes: readonly (readonly [Channel, number])[];
  readonly pulsed: readonly Channel[];
}

export interface RecordedTest {
  readonly line: number;
  /** Per chain and cell. */
  readonly loaded: readonly Uint8Array[];
  /** The shifts of its load. */
  readonly shifts: number;
  readonly steps: Step[];
  /** Per chain and cell, the value that it is expected to end with. */
  readonly unloaded: readonly Uint8Array[];
  unloadLine?: number;
  /** A control port that leaves the level at which the circuit takes it to stay. */
  upsetBy?: Channel;
}

const IDLE: Waveform = { drives: [] };
const isControl = ({ role }: Channel): boolean => role === "reset" || role === "held";

export class Recorder {
  readonly #levels = new Map<Channel, number>();
  readonly #clocks: readonly Channel[];
  #test?: RecordedTest;
  /** While a load is under way: per chain, what has gone in. */
  #shiftedIn?: number[][];
  #loadLine = 0;

  constructor(
    private readonly wiring: Wiring,
    private readonly signalOf: ReadonlyMap<Channel, number>,
    private readonly inputCount: number,
    private readonly onTest: (test: RecordedTest) => void,
  ) {
    this.#clocks = wiring.channels.filter(isClock);
    for (const channel of wiring.channels) this.#levels.set(channel, channel.value ?? X);
  }

  record(cycle: Cycle): void {
    const waveformOf = (channel: Channel): Waveform => {
      const signal = this.signalOf.get(channel);
      return signal === undefined ? IDLE : cycle.waveform(signal);
    };
    const { pulsed, edge } = this.#clockEdges(waveformOf);
    if (cycle.shifting && this.wiring.chains.length > 0) this.#shift(cycle.line, waveformOf, edge);
    else this.#apply(cycle, waveformOf, pulsed, edge);
  }

  /** Hands over the test under way. */
  endTest(): void {
    if (this.#test) this.onTest(this.#test);
    this.#test = undefined;
  }

  /** The clocks that leave their resting level in this cycle, and when the first does. */
  #clockEdges(waveformOf: (channel: Channel) => Waveform): { pulsed: Channel[]; edge: number } {
    const pulsed: Channel[] = [];
    let edge = Infinity;
    for (const clock of this.#clocks) {
      for (const { time, level } of waveformOf(clock).drives) {
        if (level === X) continue;
        if (level !== clock.value && this.#levels.get(clock) === clock.value) {
          pulsed.push(clock);
          edge = Math.min(edge, time);
        }
        this.#levels.set(clock, level);
      }
    }
    return { pulsed, edge };
  }

  #levelAt(channel: Channel, { drives }: Waveform, moment: number): number {
    return drives.findLast(({ time }) => time <= moment)?.level ?? this.#levels.get(channel) ?? X;
  }

  #shift(line: number, waveformOf: (channel: Channel) => Waveform, edge: number): void {
    const { chains } = this.wiring;
    const shiftedIn = (this.#shiftedIn ??= chains.map(() => []));
    this.#loadLine = line;
    chains.forEach(({ scanIn, scanOut, cells, inversionOut }, chain) => {
      const { strobe } = waveformOf(scanOut);
      const cell =
        cells.length - 1 - shiftedIn[chain].length - Number(strobe !== undefined && strobe.time > edge);
      if (strobe && cell >= 0 && this.#test) {
        this.#test.unloaded[chain][cell] = strobe.level ^ inversionOut[cell];
        this.#test.unloadLine = line;
      }
      if (edge < Infinity) shiftedIn[chain].push(this.#levelAt(scanIn, waveformOf(scanIn), edge));
    });
  }

  #beginTest(line: number, shiftedIn: readonly number[][]): void {
    this.endTest();
    const { chains } = this.wiring;
    const loaded = chains.map(({ inversionIn }, chain) =>
      inversionIn.map((inversion, cell) => invert(shiftedIn[chain].at(-1 - cell) ?? X, inversion)),
    );
    this.#test = {
      line,
      loaded,
      shifts: shiftedIn[0]?.length ?? 0,
      steps: [],
      unloaded: loaded.map((cells) => cells.map(() => X)),
    };
    this.#shiftedIn = undefined;
  }

  #apply(cycle: Cycle, waveformOf: (channel: Channel) => Waveform, pulsed: Channel[], edge: number): void {
    const { channels, chains } = this.wiring;
    if (this.#shiftedIn) this.#beginTest(this.#loadLine, this.#shiftedIn);
    else if (chains.length === 0 && !this.#test) this.#beginTest(cycle.line, []);
    const test = this.#test;
    if (test) {
      this.#addStep(test, cycle.line, waveformOf, { from: -Infinity, to: edge }, pulsed);
      if (channels.some((channel) => (waveformOf(channel).strobe?.time ?? -1) > edge)) {
        this.#addStep(test, cycle.line, waveformOf, { from: edge, to: Infinity }, []);
      }
    }
    for (const channel of channels) {
      const waveform = waveformOf(channel);
      if (isClock(channel)) continue;
      if (
        test &&
        isControl(channel) &&
        waveform.drives.some(({ level }) => level !== X && level !== channel.value)
      ) {
        test.upsetBy ??= channel;
      }
      this.#levels.set(channel, this.#levelAt(channel, waveform, Infinity));
    }
    // With no chain to load, a test ends where the pattern says what the outputs are to be.
    if (chains.length > 0) return;
    const assigned = new Set(cycle.assigned);
    if (channels.some((channel) => !channel.driven && assigned.has(this.signalOf.get(channel) ?? -1)))
      this.endTest();
  }

  #addStep(
    test: RecordedTest,
    line: number,
    waveformOf: (channel: Channel) => Waveform,
    span: { from: number; to: number },
    pulsed: Channel[],
  ): void {
    const level = (channel: Channel): number => this.#levelAt(channel, waveformOf(channel), span.to);
    const inputs = new Uint8Array(this.inputCount).fill(X);
    const strobes: [Channel, number][] = [];
    let scanEnabled = false;
    for (const channel of this.wiring.channels) {
      const { strobe } = waveformOf(channel);
      if (strobe && strobe.time > span.from && strobe.time <= span.to) strobes.push([channel, strobe.level]);
      if (channel.source !== undefined) inputs[channel.source] = level(channel);
      const isEnable = channel.role === "scan-enable";
      if (isEnable && level(channel) !== channel.value) scanEnabled = true;
      if ((isEnable || isControl(channel)) && pulsed.length > 0 && level(channel) === X)
        test.upsetBy ??= channel;
    }
    const scanInputs = this.wiring.chains.map(({ scanIn }) => level(scanIn));
    test.steps.push({ line, inputs, scanInputs, scanEnabled, strobes, pulsed });
  }
}
