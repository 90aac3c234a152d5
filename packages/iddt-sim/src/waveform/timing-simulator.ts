// Simulation with gate delays. A net's train is the list of its transitions under one pair, hazards included. The
// gates are taken in order, and each one's train follows from those of its inputs and its delays.
import {
  checkDelays,
  controllingValue,
  type Delays,
  evaluate,
  InputError,
  inversion,
  type Logic,
  oneOf,
  type Pair,
  unitDelays,
  X,
} from "@atspeed/circuit";
import { arrivalsBehind, type Slowdown } from "./slowdown.js";
import type { Trains } from "./trains.js";

/** `transport` passes every pulse; `inertial` drops those shorter than the gate's delay. */
export type DelayMode = "transport" | "inertial";

export interface TimingOptions {
  /** One unit per gate by default. */
  readonly delays?: Delays;
  /** `transport` by default. */
  readonly delayMode?: DelayMode;
  /** The most events that one pair may cause: 4 million by default, at 17 bytes each. */
  readonly maxEvents?: number;
}

/** Sums of the same delays in another order differ in their last bits, and must still be simultaneous. */
export const SIMULTANEOUS = 1 + 1e-12;

/** Delays from one number per gate, which is given by its net. */
export function gateDelays(circuit: Logic, delayOf: (gate: number) => number): Delays {
  const pins = Float64Array.from(circuit.pinGate, (gate) => delayOf(gate));
  return { ...unitDelays(circuit), pins: { rise: pins, fall: pins.slice() } };
}

/**
 * An event-driven, three-valued timing simulator. The circuit has no loops, so a gate's train is a
 * merge of its inputs' finished trains and no global event queue is needed.
 */
export class TimingSimulator {
  readonly delays: Delays;
  private readonly inertial: boolean;
  private readonly maxEvents: number;
  private readonly start: Int32Array;
  /** Per pin, the events that reach it run from `first` up to `end`. `cursor` is the next that its gate has not seen. */
  private readonly first: Int32Array;
  private readonly end: Int32Array;
  private readonly cursor: Int32Array;
  private time = new Float64Array(1024);
  private value = new Uint8Array(1024);
  private causePin = new Int32Array(1024);
  private cause = new Int32Array(1024);
  private count = 0;
  /** Where the events of the gate in hand begin. */
  private own = 0;
  private slowGate?: Slowdown;

  constructor(
    private readonly circuit: Logic,
    options: TimingOptions = {},
  ) {
    if (options.delays) checkDelays(circuit, options.delays);
    this.delays = withoutNegatives(options.delays ?? unitDelays(circuit));
    this.inertial = oneOf("delayMode", options.delayMode, ["transport", "inertial"]) === "inertial";
    this.maxEvents = options.maxEvents ?? 4_000_000;
    this.start = new Int32Array(circuit.netCount + 1);
    this.first = new Int32Array(circuit.fanin.length);
    this.end = new Int32Array(circuit.fanin.length);
    this.cursor = new Int32Array(circuit.fanin.length);
  }

  /** The result shares this simulator's memory: it holds until the next call. */
  simulate({ v1, v2 }: Pair, slowdown?: Slowdown): Trains {
    const { circuit, start } = this;
    if (v2.length !== circuit.sourceCount) {
      throw new RangeError(`the vector has ${v2.length} values for ${circuit.sourceCount} sources`);
    }
    const initial = evaluate(circuit, v1);
    this.count = 0;
    const slowWire = slowdown?.by === "input" ? slowdown : undefined;
    const behindWire = slowWire && new Set(slowWire.pins.map((pin) => circuit.pinGate[pin]));
    this.slowGate = slowWire ? undefined : slowdown;
    for (let net = 0; net < circuit.netCount; net++) {
      start[net] = this.count;
      if (net >= circuit.firstGate) {
        this.connect(net);
        if (slowWire && behindWire?.has(net)) this.switchBehindWire(net, initial, slowWire);
        else this.switchGate(net, initial);
      } else if (net < circuit.sourceCount && v1[net] !== v2[net]) {
        this.append(delayTo(this.delays.sources, net, v2[net]), v2[net], -1, -1);
      }
    }
    start[circuit.netCount] = this.count;
    return {
      initial,
      start,
      time: this.time.subarray(0, this.count),
      value: this.value.subarray(0, this.count),
      causePin: this.causePin.subarray(0, this.count),
      cause: this.cause.subarray(0, this.count),
    };
  }

  private connect(gate: number): void {
    const { fanin, faninStart } = this.circuit;
    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
      this.first[pin] = this.start[fanin[pin]];
      this.end[pin] = this.start[fanin[pin] + 1];
    }
  }

  /** Each slow pin reads a late copy of its net's train. The copies give way to the gate's own events afterwards. */
  private switchBehindWire(gate: number, initial: Uint8Array, wire: Slowdown): void {
    const { circuit, start } = this;
    for (let pin = circuit.faninStart[gate]; pin < circuit.faninStart[gate + 1]; pin++) {
      if (!wire.pins.includes(pin)) continue;
      const known = { initial, start, time: this.time, value: this.value };
      this.first[pin] = this.count;
      for (const { event, time } of arrivalsBehind(wire, known, circuit.fanin[pin]))
        this.append(time, this.value[event], pin, event);
      this.end[pin] = this.count;
    }

    this.switchGate(gate, initial);

    const { own, count, cause } = this;
    for (let event = own; event < count; event++)
      if (cause[event] >= start[gate]) cause[event] = cause[cause[event]];
    for (const column of [this.time, this.value, this.causePin, cause]) column.copyWithin(start[gate], own, count);
    this.count -= own - start[gate];
  }

  private switchGate(gate: number, initial: Uint8Array): void {
    const { first, end, cursor } = this;
    const { fanin, faninStart, kind } = this.circuit;
    const firstPin = faninStart[gate];
    const endPin = faninStart[gate + 1];
    this.own = this.count;
    let now = Infinity;
    for (let pin = firstPin; pin < endPin; pin++) {
      const event = (cursor[pin] = first[pin]);
      if (event < end[pin]) now = Math.min(now, this.time[event]);
    }
    const controlling = controllingValue(kind[gate]);
    const inverted = inversion(kind[gate]);
    let output = initial[gate];
    while (now < Infinity) {
      let next = Infinity;
      let seen = 0;
      let parity = 0;
      for (let pin = firstPin; pin < endPin; pin++) {
        while (cursor[pin] < end[pin] && this.time[cursor[pin]] <= now * SIMULTANEOUS) cursor[pin]++;
        if (cursor[pin] < end[pin]) next = Math.min(next, this.time[cursor[pin]]);
        const input = cursor[pin] === first[pin] ? initial[fanin[pin]] : this.value[cursor[pin] - 1];
        seen |= 1 << input;
        parity ^= input;
      }
      const controlled = controlling >= 0 && (seen & (1 << controlling)) !== 0;
      let result = (controlling < 0 ? parity : 1 - controlling) ^ inverted;
      if (controlled) result = controlling ^ inverted;
      else if (seen & (1 << X)) result = X;
      if (result !== output) this.schedule(gate, now, result, controlled ? controlling : -1, initial[gate]);
      output = result;
      now = next;
    }
  }

  /** Of inputs that change together, the fastest controlling one decides, or else the slowest. */
  private schedule(gate: number, now: number, result: number, controlling: number, initial: number): void {
    const { first, cursor, slowGate } = this;
    const { faninStart } = this.circuit;
    let decider = -1;
    let delay = 0;
    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
      const event = cursor[pin] - 1;
      if (event < first[pin] || this.time[event] < now) continue;
      if (controlling >= 0 && this.value[event] !== controlling) continue;
      let own = delayTo(this.delays.pins, pin, result);
      if (slowGate?.pins.includes(pin)) own += result === 1 ? slowGate.rise : slowGate.fall;
      if (decider < 0 || (controlling >= 0 ? own < delay : own > delay)) {
        decider = pin;
        delay = own;
      }
    }
    const due = now + delay;
    // A change cancels those that it overtakes; with inertia, also those still on their way.
    while (this.count > this.own) {
      const last = this.time[this.count - 1];
      if (last * SIMULTANEOUS >= due || (this.inertial && last > now * SIMULTANEOUS)) this.count--;
      else break;
    }
    const standing = this.count > this.own ? this.value[this.count - 1] : initial;
    if (standing !== result) this.append(due, result, decider, cursor[decider] - 1);
  }

  private append(time: number, value: number, pin: number, cause: number): void {
    if (this.count >= this.maxEvents) {
      throw new InputError(
        `one pair causes more than ${this.maxEvents} transitions: hazards multiply along reconverging paths`,
        this.inertial ? "Raise the limit on events" : "Use inertial delay, or raise the limit on events",
      );
    }
    if (this.count === this.time.length) this.grow();
    this.time[this.count] = time;
    this.value[this.count] = value;
    this.causePin[this.count] = pin;
    this.cause[this.count++] = cause;
  }

  private grow(): void {
    const { time, value, causePin, cause } = this;
    const size = 2 * time.length;
    (this.time = new Float64Array(size)).set(time);
    (this.value = new Uint8Array(size)).set(value);
    (this.causePin = new Int32Array(size)).set(causePin);
    (this.cause = new Int32Array(size)).set(cause);
  }
}

function delayTo({ rise, fall }: Delays["pins"], index: number, value: number): number {
  if (value === X) return Math.min(rise[index], fall[index]);
  return value === 1 ? rise[index] : fall[index];
}

/** SDF allows negative delays. Like a Verilog simulator, we take them as 0: no effect precedes its cause. */
function withoutNegatives(delays: Delays): Delays {
  const clamp = (values: Float64Array): Float64Array => {
    if (!values.every(Number.isFinite)) throw new RangeError("every delay must be a finite number");
    return values.some((delay) => delay < 0) ? values.map((delay) => Math.max(delay, 0)) : values;
  };
  const { sources, pins } = delays;
  return {
    ...delays,
    sources: { rise: clamp(sources.rise), fall: clamp(sources.fall) },
    pins: { rise: clamp(pins.rise), fall: clamp(pins.fall) },
  };
}
