import { type Circuit, controllingValue, inversion, NetKind, type Random } from "@atspeed/circuit";

/** A transition fault on a net, or on its branch to a pin of a gate. */
export interface LostFault {
  readonly net: number;
  readonly pin?: number;
  /** The value that it is slow to leave. */
  readonly value: 0 | 1;
}

/** A change is followed through at most so many gates, which bounds the work per fault. */
const MOST_GATES = 256;
const ALL = -1;
const NO_PIN = -1;

/** 32 random launches by capture, one in each bit of a word. An unknown net gets random values: this only ranks. */
export class Launches {
  readonly #first: Int32Array;
  readonly #second: Int32Array;

  constructor(
    private readonly circuit: Circuit,
    random: Random,
  ) {
    const { inputCount, sourceCount, outputCount, endpoints } = circuit;
    this.#first = this.#settled(() => random.bits());
    this.#second = this.#settled((net) =>
      net >= inputCount && net < sourceCount
        ? this.#first[endpoints[outputCount + net - inputCount]]
        : random.bits(),
    );
  }

  /** The nets that a fault changes under the second vector, and whether an endpoint reads one of them. */
  effectOf({ net, pin, value }: LostFault): { nets: number[]; isDetected: boolean } {
    const { pinGate, endpointsOn } = this.circuit;
    const [first, second] = [this.#first[net], this.#second[net]];
    const late = value ? first & ~second : ~first & second;
    if (late === 0) return { nets: [], isDetected: false };

    const start = pin === undefined ? net : pinGate[pin];
    const faulty = pin === undefined ? second ^ late : this.#evaluate(this.#second, start, pin, late);
    const { changed } = this.#change(start, faulty);
    this.#undo(changed);
    const nets = [...changed.keys()];
    return { nets, isDetected: nets.some((each) => endpointsOn[each] > 0) };
  }

  /** While `work` runs, a flip-flop has the other value under the second vector. It is given the gates that this touches. */
  withInverted(flipFlop: number, work: (touched: number[]) => void): void {
    const { changed, touched } = this.#change(flipFlop, ~this.#second[flipFlop]);
    work(touched);
    this.#undo(changed);
  }

  #settled(sourceValue: (net: number) => number): Int32Array {
    const { netCount, firstGate, kind } = this.circuit;
    const values = new Int32Array(netCount);
    for (let net = 0; net < firstGate; net++)
      values[net] = kind[net] === NetKind.Zero ? 0 : kind[net] === NetKind.One ? ALL : sourceValue(net);
    for (let gate = firstGate; gate < netCount; gate++) values[gate] = this.#evaluate(values, gate);
    return values;
  }

  /** With the bits `flipped` inverted on one of its pins. */
  #evaluate(values: Int32Array, gate: number, flippedPin = NO_PIN, flipped = 0): number {
    const { kind, fanin, faninStart } = this.circuit;
    const controlling = controllingValue(kind[gate]);
    let result = controlling === 0 ? ALL : 0;

    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
      const value = values[fanin[pin]] ^ (pin === flippedPin ? flipped : 0);
      result = controlling === 0 ? result & value : controlling === 1 ? result | value : result ^ value;
    }
    return inversion(kind[gate]) ? ~result : result;
  }

  /** Gives a net a value under the second vector, and passes it on. `changed` has what each net was before. */
  #change(start: number, value: number): { changed: Map<number, number>; touched: number[] } {
    const { fanout, fanoutStart, pinGate } = this.circuit;
    const values = this.#second;
    const changed = new Map<number, number>();
    // In the order of their ids, in which every gate comes after its inputs.
    const touched: number[] = [];

    const set = (net: number, next: number): void => {
      if (next === values[net]) return;
      changed.set(net, values[net]);
      values[net] = next;
      for (let at = fanoutStart[net]; at < fanoutStart[net + 1] && touched.length < MOST_GATES; at++)
        insertOnce(touched, pinGate[fanout[at]]);
    };
    set(start, value);
    // Iterating an array also visits what is added after the current place.
    for (const gate of touched) set(gate, this.#evaluate(values, gate));
    return { changed, touched };
  }

  #undo(changed: ReadonlyMap<number, number>): void {
    for (const [net, value] of changed) this.#second[net] = value;
  }
}

function insertOnce(sorted: number[], item: number): void {
  const before = sorted.findLastIndex((each) => each <= item);
  if (sorted[before] !== item) sorted.splice(before + 1, 0, item);
}
